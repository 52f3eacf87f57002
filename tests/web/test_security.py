"""Who is let in, what they may send, and that text stays text."""

import html
import re
import socket
import urllib.error
import urllib.request

import pytest

from pipeline.web.access import proxy_for
from tests.notices import dividend, option
from tests.web.visitor import HELD, MARKUP, TOKEN, Page

PROXY = proxy_for(["10.0.4.0/28"], "X-Forwarded-User", "https://exdate.example.com")
FORMS = ("/preview", "/revise", "/confirm", "/decisions/1/approve", "/decisions/1/withdraw")


def through_proxy(user, peer="10.0.4.2", **headers):
    sent = {"Host": "exdate.example.com", "X-Exdate-Token": TOKEN, "X-Forwarded-User": user} | headers
    return {"headers": {name: value for name, value in sent.items() if value}, "environ_base": {"REMOTE_ADDR": peer}}


def test_no_address_answers_without_the_token(morning, visit):
    visitor = visit(morning, with_token=False)
    ((sha256,),) = morning.sql("select source_sha256 from notices where carrier = 'pdf'")
    files = (f"/sources/{sha256}", f"/sources/{sha256}/0/1.png", "/static/site.css")
    for address in ("/", HELD, "/search?q=TRW", "/series/S1", "/runs/1", "/nowhere", "/?token=", "/?token=é", *files):
        assert "store.db" not in visitor.get(address, 403).words
    for address in FORMS:
        visitor.post(address, {}, 403)


def test_the_token_works_on_any_address_and_then_by_cookie(morning, visit):
    visitor = visit(morning, with_token=False)
    response = visitor.client.get(f"{HELD}?token={TOKEN}")
    assert response.status_code == 200
    assert TOKEN not in response.text
    assert "HttpOnly" in response.headers["Set-Cookie"]
    assert "SameSite=Lax" in response.headers["Set-Cookie"]
    assert "Tarnwijk" in visitor.get("/").words


@pytest.mark.parametrize("host", ["other.example", "localhost.other.example", "127.0.0.1.other.example", "x@localhost"])
def test_another_host_name_is_refused_even_with_the_token(morning, visit, host):
    visit(morning).get(f"/?token={TOKEN}", 400, headers={"Host": host})


def test_a_forged_form_is_refused(morning, visit):
    visitor = visit(morning)
    address, fields = visitor.preview(HELD, "EUR 7.40").form("confirm")
    from_another_start = visit(morning).get(HELD).form("preview")[1]["csrf"]
    for csrf in ("", "0" * 64, TOKEN, from_another_start):
        for each in FORMS:
            visitor.post(each, fields | {"csrf": csrf}, 403)
    for origin in ("http://other.example", "http://localhost:81", "null"):
        visitor.post(address, fields, 403, headers={"Origin": origin})
    visitor.get(address, 405, query_string=fields)
    assert morning.sql("select * from decisions") == []
    visitor.post(address, fields, headers={"Origin": "http://localhost"})
    assert len(morning.sql("select * from decisions")) == 1


def test_read_only_pages_show_the_finding_and_take_no_form(morning, visit):
    morning.decide("CA250411DE", "cum_price=38.42")
    form_key = b"the same for both"
    address, fields = visit(morning, form_key=form_key).preview(HELD, "EUR 7.40").form("confirm")
    visitor = visit(morning, read_only=True, form_key=form_key)
    assert "EUR 7.40 in the prose" in visitor.get(HELD).words
    assert [visitor.get(page).all("//form[@method='post']") for page in (HELD, "/decisions/1")] == [[], []]
    assert "read-only" in visitor.post(address, fields, 403).words
    visitor.post("/decisions/1/withdraw", fields, 403)
    assert morning.sql("select state from decision_log") == [("in_force",)]


def test_a_team_is_served_only_through_its_proxy(morning, visit):
    visitor = visit(morning, with_token=False, proxy=PROXY)
    assert "Zoë" in visitor.get("/", **through_proxy("Zoë".encode().decode("latin-1"))).words
    visitor.get("/", 403, **through_proxy("ann", peer="10.0.5.2"))
    visitor.get("/", 403, **through_proxy("ann", peer="127.0.0.1", **{"X-Forwarded-For": "10.0.4.2"}))
    visitor.get("/", 403, **through_proxy(None))
    visitor.get("/", 403, **through_proxy("bob, ann"))
    visitor.get("/", 403, **through_proxy("ann", **{"X-Exdate-Token": None}))
    visitor.get("/", 400, **through_proxy("ann", Host="other.example"))


def test_behind_a_proxy_nobody_decides_or_approves_under_another_name(morning, visit):
    morning.exdate("review four-eyes on --by head")
    visitor = visit(morning, with_token=False, proxy=PROXY)
    ann, bob = (through_proxy(name, Origin="https://exdate.example.com") for name in ("ann", "bob"))
    preview = visitor.post(*visitor.get(HELD, **ann).form("preview", "EUR 7.40", why="checked", by="carl"), **ann)
    visitor.post(*preview.form("confirm"), 403, **bob)
    visitor.post(*preview.form("confirm"), **ann)

    own = visitor.get("/decisions/1", **ann)
    assert own.all("//form[contains(@action, 'approve')]") == []
    refused = visitor.post("/decisions/1/approve", own.form("withdraw", by="bob")[1], 409, **ann)
    assert "another person must approve" in refused.texts("//*[@role='alert']")[0]
    visitor.post(*visitor.get("/decisions/1", **bob).form("approve"), **bob)
    assert morning.sql("select decided_by, approved_by from decision_log") == [("ann", "bob")]


def test_without_a_proxy_the_users_header_means_nothing(morning, visit):
    visitor = visit(morning)
    visitor.post(*visitor.preview(HELD, "EUR 7.40").form("confirm"), headers={"X-Forwarded-User": "head"})
    assert morning.sql("select decided_by from decisions") == [("ann",)]


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ("--host 0.0.0.0", "name the reverse proxy"),
        ("--proxy 10.0.4.2", "go together"),
        ("--proxy 0.0.0.0/0 --public-url https://a.example", "trust everyone"),
        ("--proxy gateway --public-url https://a.example", "expected an IP address"),
        ("--proxy 10.0.4.2 --public-url a.example", "expected a URL"),
        ("--proxy 10.0.4.2 --public-url https://a.example --user-header Remote_User", "letters, digits and hyphens"),
    ],
)
def test_unsafe_options_are_refused_before_anything_is_opened(desk, options, complaint):
    assert complaint in desk.exdate(f"serve {options}", 2).words


def test_a_weak_token_and_a_port_in_use_get_a_clear_error(morning, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        command = f"serve --port {taken.getsockname()[1]}"
        assert "--port 0 picks a free port" in morning.exdate(command, 1).words
        monkeypatch.setenv("EXDATE_TOKEN", "secret")
        assert "at least 16" in morning.exdate(command, 2).words


def test_the_real_server_works_under_a_proxys_path(morning, serve, monkeypatch):
    monkeypatch.setenv("EXDATE_TOKEN", TOKEN)
    line = serve(morning, "--proxy", "127.0.0.1", "--public-url", "https://desk.example.com/exdate")
    assert f"https://desk.example.com/exdate/?token={TOKEN}" in line
    address = re.search(r"http://127.0.0.1:\d+", line)[0] + "/exdate/"
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    headers = through_proxy("ann", Host="desk.example.com")["headers"]
    with direct.open(urllib.request.Request(address, headers=headers)) as response:
        assert Page(response.read()).link("Tarnwijk") == f"/exdate{HELD}"
    with pytest.raises(urllib.error.HTTPError, match="403") as refusal:
        direct.open(address)
    refusal.value.close()


def test_markup_stays_text_on_every_page_and_in_the_pack(desk, visit):
    company = "Arvenne <img src=x onerror=alert(2)> N.V."
    text = dividend("CA240531DE", price="40.00", ratio="0.95000000", company=company) + f"\n{MARKUP}\n"
    (desk.inbox / "<img src=x onerror=alert(3)>.txt").write_text("no notice")
    positions = [f"{MARKUP},amsterdam,ARV,2024-12-20,C,40,5,2024-05-31"]
    desk.night("2024-06-03", text, series=[option(40)], positions=positions, expect=3)
    visitor, event = visit(desk), "/events/CA240531DE"
    typed = {"name": "company", "by": f'">{MARKUP}', "why": f'">{MARKUP}'}
    pages = [visitor.preview(event, value=MARKUP, **typed), visitor.decide(event, value=MARKUP, **typed)]
    pages.append(visitor.preview(event, value=f'">{MARKUP}', name="ratio", expect=400))
    for address in ("/", event, "/events", "/series/S1", "/runs/1", "/runs/2", "/decisions", "/decisions/1"):
        pages.append(visitor.get(address))
    pages += [visitor.get("/search", query_string={"q": f'">{MARKUP}'}), visitor.get(f"/events/{MARKUP}", 404)]
    desk.exdate("audit --out pack")
    pages += [Page(file.read_bytes()) for file in (desk.folder / "pack").rglob("*.html")]
    assert len(pages) == 15
    for page in pages:
        assert page.active_content() == []
        assert "<img src=x onerror=alert(" in page.words
    assert visitor.get(event).all("//pre")[0].text_content().strip() == text.strip()


def test_a_stored_web_page_is_only_ever_a_download(desk, visit):
    text = html.escape(dividend("CA240531DE", price="40.00", ratio="0.95000000"))
    content = f"<!doctype html><html><body><pre>{text}</pre>{MARKUP}</body></html>".encode()
    (desk.inbox / 'the "notice".html').write_bytes(content)
    desk.night("2024-06-03")
    visitor = visit(desk)
    response = visitor.client.get(visitor.get("/events/CA240531DE").link("Original"))
    assert (response.data, response.mimetype) == (content, "application/octet-stream")
    assert re.fullmatch(r'attachment; filename="[\w.-]+\.txt"', response.headers["Content-Disposition"])
    assert "sandbox" in response.headers["Content-Security-Policy"]


def test_every_response_has_the_strict_policy(morning, visit):
    for visitor, address in ((visit(morning), HELD), (visit(morning), "/x"), (visit(morning, with_token=False), "/")):
        headers = visitor.client.get(address).headers
        assert headers["Content-Security-Policy"].startswith("default-src 'none'; script-src 'self'; style-src 'self';")
        assert "frame-ancestors 'none'" in headers["Content-Security-Policy"]
        assert headers["X-Content-Type-Options"] == "nosniff"
