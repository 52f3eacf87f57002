import random
from contextlib import suppress
from email.message import EmailMessage

import pytest

from parsers.readers import pdf_bytes, read_documents
from schemas.errors import Refused
from tests.readers.making import PROSE, drawn, prose

PDF = drawn(prose)


def mail(body="See the notice.", **options):
    message = EmailMessage()
    message["From"], message["Subject"] = "desk@example.com", "Notice"
    message.set_content(body, **options)
    return message


def texts(message):
    return [document.text.strip() for document in read_documents(message.as_bytes())]


def with_everything():
    inner = mail("Inner body")
    inner.add_attachment(PDF, "application", "octet-stream", filename="notice.dat")
    outer = mail("Outer body")
    outer.add_attachment(b"\x89PNG\r\n", "image", "png", filename="logo.png")
    outer.add_attachment("Price €4.10".encode("utf-16"), "application", "octet-stream", filename="notice.txt")
    outer.add_attachment(inner)
    return outer


def test_attachments_come_before_the_body_and_logos_are_passed_over():
    message = with_everything()
    assert texts(message) == ["Price €4.10", "\n".join([PROSE] * 8), "Inner body", "Outer body"]
    assert [pdf_bytes(message.as_bytes(), part) for part in range(5)] == [None, PDF, None, None, None]
    assert pdf_bytes(PDF, 0) == PDF


@pytest.mark.parametrize("encoding", ["quoted-printable", "base64", "8bit"])
@pytest.mark.parametrize("charset", ["utf-8", "windows-1252"])
def test_transfer_encodings(encoding, charset):
    body = f"{PROSE} {PROSE} €4.10"
    assert texts(mail(body, cte=encoding, charset=charset)) == [body]


def test_flowed_and_quoted_text():
    flowed = mail("> The ratio \n> is 0.95.\n>\n>> Old \nNew", params={"format": "flowed"})
    assert texts(flowed) == ["The ratio is 0.95.\n\nOld \nNew"]
    assert texts(mail("FYI\n> > 800\t720\n> Ratio -> 0.9")) == ["FYI\n800\t720\nRatio -> 0.9"]


def test_one_of_the_alternatives_is_the_body():
    message = mail("8.00 7.20")
    message.add_alternative("<table><tr><td>8.00<td>7.20</table>", subtype="html")
    assert texts(message) == ["8.00\t7.20"]


@pytest.mark.parametrize("content", [PDF[:500], b"", b"Not found", drawn(prose, encrypt="secret")], ids=len)
def test_an_unreadable_pdf_refuses_the_mail(content):
    message = mail()
    message.add_attachment(content, "application", "pdf", filename="café.pdf")
    with pytest.raises(Refused, match=r"attachment 'café\.pdf': the PDF is"):
        texts(message)


def test_a_mail_that_is_cut_short_is_refused():
    with pytest.raises(Refused, match="cut short"):
        read_documents(with_everything().as_bytes()[:700])


def test_corrupted_mail_raises_nothing_but_refused():
    chance = random.Random(0)
    message = mail("Text", params={"format": "flowed"})
    message.add_alternative("<table><tr><td colspan=2>1<tr><td><math><mfrac><mn>2</mn></math></table>", subtype="html")
    message.add_attachment("€", filename="café.txt")
    for number, part in enumerate(part for part in message.walk() if part.is_multipart()):
        part.set_boundary(f"part{number}")
    for _ in range(300):
        data = bytearray(message.as_bytes())
        for _ in range(3):
            data[chance.randrange(len(data))] = chance.randrange(256)
        with suppress(Refused):
            assert all(document.text.strip() for document in read_documents(bytes(data)))
