import html.parser

import pytest

from relstore.store.database import Store
from relstore.web.app import create_app
from relstore.web.site import Settings


class _Controls(html.parser.HTMLParser):
    """What a browser would send from each POST form, untouched."""

    def __init__(self, page):
        super().__init__()
        self.forms, self._sent, self._open = [], {}, None
        self.feed(page)

    def handle_starttag(self, tag, attrs):
        given = dict(attrs)
        if tag == "form":
            self._sent = {}
            if given.get("method") == "post":
                self.forms.append((given.get("action"), self._sent))
        elif tag in ("select", "textarea"):
            self._open = (tag, given["name"])
            if tag == "textarea":
                self._sent[given["name"]] = ""
        elif tag == "option" and self._open:
            if "selected" in given or self._open[1] not in self._sent:
                self._sent[self._open[1]] = given["value"]
        elif tag == "input" and "name" in given and given.get("type") != "file":
            ticked = given.get("type") not in ("radio", "checkbox") or "checked" in given
            if ticked:
                self._sent[given["name"]] = given.get("value", "")

    def handle_data(self, data):
        if self._open and self._open[0] == "textarea":
            self._sent[self._open[1]] += data

    def handle_endtag(self, tag):
        if tag in ("select", "textarea"):
            self._open = None


class Visitor:
    """Uses the pages as a browser would, with CSRF protection on."""

    def __init__(self, app):
        self.app, self.client = app, app.test_client()

    def get(self, url, status=200):
        page = self.client.get(url, follow_redirects=True)
        assert page.status_code == status, page.text
        return page

    def send(self, page, /, status=200, form=0, **typed):
        """Fill in a form of `page`, a response or a URL, and follow where it leads."""
        page = self.get(page) if isinstance(page, str) else page
        action, sent = _Controls(page.text).forms[form]
        target = action or page.request.full_path
        answer = self.client.post(target, data=sent | typed, follow_redirects=True)
        assert answer.status_code == status, answer.text
        return answer


@pytest.fixture
def yard(site):
    """A store with two buses and a bunkering line."""
    site.load("fleets", "fleet,timezone,currency\nNorth,Europe/Kyiv,EUR\n")
    site.load(
        "equipment",
        """
        equipment,type,fleet,unit,in_service
        007,Bus,North,km,2024-01-01
        АВ/12,Bus,North,km,2024-01-01
        L1,Line,North,h,2024-01-01
        """,
    )
    site.load("parts", "part,cost,lead_time_days,on_hand\nPad,40,14,6\nDisc,90,14,2\n")
    site.load(
        "subsystems",
        "type,subsystem,usual_action,part\nBus,Brakes,replace,Pad\nBus,Doors,,\nLine,Hose,replace,\n",
    )
    site.load("readings", "equipment,read_at,value\n007,2024-06-01,30000\n007,2024-12-01,66000\n")
    return site


@pytest.fixture
def app(site):
    with Store() as store:
        made = create_app(Settings(store))
        made.testing = True
        yield made


@pytest.fixture
def web(yard, app):
    return Visitor(app)
