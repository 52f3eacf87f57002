import pytest

from parsers.readers import read_documents
from parsers.readers.decode import decode_text

TEXT = "Société Générale d’Épargne pays €1.56 – or £1.20.\nRatio: 0.95\n"


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be", "cp1252"]
)
def test_encodings_and_line_ends(encoding, end):
    (document,) = read_documents(TEXT.replace("\n", end).encode(encoding))
    assert (document.text, document.carrier) == (TEXT, "text")


def test_other_code_pages_and_mixtures():
    russian = "Биржа сообщает о корректировке опционных контрактов после выплаты дивидендов."
    assert decode_text(russian.encode("cp1251")) == russian
    assert decode_text(TEXT.encode() + "£2".encode("cp1252")) == TEXT + "£2"


@pytest.mark.parametrize("text", ["<b>Notice</b>\n\nRatio: <u>0.95</u>", "Date: 7 March 2031\nSubject: Split\n\nText"])
def test_text_that_only_resembles_a_page_or_a_mail(text):
    assert [document.text for document in read_documents(text.encode())] == [text]


def page(body):
    (document,) = read_documents(f"<!DOCTYPE html><title>Site</title>{body}".encode())
    assert document.carrier == "html"
    return document.text


def test_the_site_around_a_notice_is_left_out():
    assert page(
        """<body class="cookie-open"><header><a href="/">Home</a> Index 5,012.40</header><nav>Markets</nav>
        <div id="cookie-banner">We use cookies</div><script>var ratio = 0.5</script><!-- old -->
        <main><header><h1>Quillon Foods:
        Split</h1></header><p>Price&nbsp;&euro;4.10<sup>1</sup> &amp; more<br>Next line<p hidden>Draft
        <ul><li>One<li><p>Two</ul><div style="display:none"><pre> 800 0 -&gt;  720 1</pre></div></main>
        <footer>Imprint</footer>"""
    ) == ("Quillon Foods: Split\n\nPrice €4.10¹ & more\nNext line\n\n• One\n\n• Two\n\n 800 0 ->  720 1\n")


def test_spans_and_empty_cells():
    assert page(
        """<table><tr><th rowspan=2>Expiry<th colspan=2>Strike<tr><th>Old<th>New<br>price
        <tr><td rowspan=2>Mar-31<td><p>8.00</p><td>7.20<tr><td>&nbsp;<td>8.10
        <tr><td>Jun-31<td>1<br>2<td>3<br>4</table>"""
    ) == ("Expiry\tStrike\t\n\tOld\tNew price\nMar-31\t8.00\t7.20\n\t\t8.10\nJun-31\t1\t3\n\t2\t4\n")


def test_forms_and_tables_used_for_layout():
    assert page(
        """<table><tr><td><dl><dt>Company:</dt> <dd>Quillon</dd></dl><table><tr><td>Details:<td><p>First.<p>Second.
        </table><table><tr><td><td>2<tr><td>3<td></table></table>"""
    ) == ("Company:\tQuillon\n\nDetails:\tFirst.\n\nSecond.\n\n\t2\n3\t\n")


def test_text_outside_any_cell_is_kept():
    assert page("<table>Stray<tr><td>1<td>2<td>3</table></html>After").split() == ["Stray", "1", "2", "3", "After"]


def test_displayed_formulas_have_a_line_each():
    assert page('<math display="block"><mi>E</mi></math><math display="block"><mi>R</mi></math>') == "E\n\nR\n"


def test_fractions():
    assert page(
        """<p><math><semantics><mrow><mi>R</mi><mo>=</mo><mfrac><mrow><mi>P</mi><mo>&minus;</mo><mn>1</mn><mo>.</mo>
        <mn>5</mn></mrow><mfrac><mn>9</mn><mn>8</mn></mfrac></mfrac></mrow><annotation>tex</annotation></semantics></math>
        <p>S = <span class="frac"><span>P - 1</span><span>P</span></span>
        <table><tr><td rowspan=2>T =<td style="border-bottom: 1px solid">P - 2<tr><td>P</table>"""
    ) == ("R = ((P − 1.5) / (((9) / (8))))\n\nS = ((P - 1) / (P))\n\nT = ((P - 2) / (P))\n")


@pytest.mark.parametrize(("declared", "actual"), [("iso-8859-15",) * 2, ("iso-8859-1", "cp1252"), ("latin1", "utf-8")])
def test_declared_charsets(declared, actual):
    (document,) = read_documents(f'<html><meta charset="{declared}"><p>€4.10'.encode(actual))
    assert document.text == "€4.10\n"
