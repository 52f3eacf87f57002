"""A person on the pages, without a browser: follows links and sends forms as they are rendered."""

import lxml.html

TOKEN = "a-token-for-the-tests"
HELD = "/events/CA250528DE"
MARKUP = "<script>alert(1)</script><img src=x onerror=alert(2)>"


class Page:
    def __init__(self, html, status=200):
        self.status, self.tree = status, lxml.html.fromstring(html)

    def all(self, path):
        return self.tree.xpath(path)

    def texts(self, path):
        return [" ".join(element.text_content().split()) for element in self.all(path)]

    @property
    def words(self):
        return self.texts("//body")[0]

    def rows(self, heading):
        rows = self.all(f"//*[@id='{heading}']/..//tbody/tr[not(@class='more')]")
        return [" ".join(word for cell in row for word in cell.text_content().split()) for row in rows]

    def link(self, text):
        return self.all(f"//main//a[contains(., '{text}')]/@href")[0]

    def form(self, action, answer=None, value=None, **typed):
        """The form's address and fields, with the answer that has these words chosen."""
        (form,) = self.all(f"//form[contains(@action, '{action}')]")
        fields = dict(form.form_values())
        if answer:
            chosen = form.xpath(f".//div[@class='answer'][contains(label, '{answer}')]")[-1 if value else 0]
            (control,) = chosen.xpath("label/input")
            fields[control.name] = control.get("value")
            fields |= {blank.name: value for blank in chosen.xpath("input[not(@type)]")}
        elif value:
            fields["value"] = value
        return form.action, fields | typed

    def dangling(self):
        """Links within the page that lead nowhere."""
        ids = self.all("//@id")
        assert len(ids) == len(set(ids))
        return {href for href in self.all("//a/@href") if href.startswith("#")} - {f"#{name}" for name in ids}

    def active_content(self):
        return self.all("//script[not(@src)] | //style | //@style | //@*[starts-with(name(), 'on')] | //img[@src='x']")


class Visitor:
    def __init__(self, client):
        self.client = client

    def get(self, address, expect=200, **options):
        return self._page(self.client.get(address, **options), expect)

    def post(self, address, fields, expect=200, **options):
        response = self.client.post(address, data=fields, **options)
        return (
            self.get(response.location, expect, **options)
            if response.status_code == 303
            else self._page(response, expect)
        )

    def preview(self, event, answer=None, value=None, expect=200, **typed):
        return self.post(
            *self.get(event).form("preview", answer, value, **{"by": "ann", "why": "checked"} | typed), expect
        )

    def decide(self, event, answer=None, value=None, **typed):
        return self.post(*self.preview(event, answer, value, **typed).form("confirm"))

    def _page(self, response, expect):
        page = Page(response.text, response.status_code)
        assert page.status == expect, page.words[:600]
        return page
