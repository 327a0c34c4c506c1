import getpass
import re

import pytest
from flask import Response, url_for
from werkzeug.routing import IntegerConverter

from relstore.errors import RelstoreError
from relstore.etl.submission import Entry
from relstore.store import users
from relstore.store.database import Store
from relstore.web import guards
from relstore.web.app import create_app
from relstore.web.forms import Form
from relstore.web.site import ROLES, Settings, needs, who

PASSWORD = " correct horse "
# The least role for GET and for POST, by endpoint or else by blueprint.
LEAST = {
    "static": ("public", None),
    "accounts.login": ("public", "public"),
    "accounts.logout": (None, "public"),
    "accounts.password": ("viewer", "viewer"),
    "language": (None, "public"),
    "home": ("viewer", None),
    "units": ("viewer", None),
    "failures": ("viewer", None),
    "reports": ("viewer", None),
    "repairs.index": ("viewer", None),
    "repairs": ("technician", "technician"),
    "records.show": ("viewer", None),
    "records": ("technician", "technician"),
    "failure": ("technician", "technician"),
    "work": ("technician", "technician"),
    "readings": ("technician", "technician"),
    "setup": ("engineer", "engineer"),
    "upload": ("engineer", "engineer"),
    "analysis": ("engineer", "engineer"),
}


@pytest.fixture
def store(site):
    with Store() as opened:
        yield opened


def token(client):
    return re.search(r'name="csrf_token" value="([^"]+)"', client.get("/nowhere").text)[1]


def post(client, url, /, address="127.0.0.1", **typed):
    sent = {"csrf_token": token(client), **typed}
    return client.post(url, data=sent, environ_base={"REMOTE_ADDR": address})


def logged_in(app, name, password=PASSWORD):
    client = app.test_client()
    assert post(client, "/login", name=name, password=password).status_code == 303
    return client


def sent_to_login(answer):
    return answer.status_code == 303 and answer.location.startswith("/login?next=")


def routes(app):
    for rule in app.url_map.iter_rules():
        values = {
            name: 1 if isinstance(kind, IntegerConverter) else min(getattr(kind, "items", "x"))
            for name, kind in rule._converters.items()
        }
        with app.test_request_context():
            url = url_for(rule.endpoint, **values)
        assert rule.methods <= {"GET", "HEAD", "OPTIONS", "POST"}
        for method in sorted(rule.methods & {"GET", "POST"}):
            yield rule.endpoint, method, url


def stub_views(app):
    """Keep each view's mark but not its work, so that only the gate decides the status."""
    for endpoint, view in app.view_functions.items():
        if endpoint != "accounts.login":
            app.view_functions[endpoint] = stub = lambda **_: "reached"
            stub.__dict__.update(view.__dict__)


@pytest.mark.parametrize("role", ROLES)
def test_every_route_admits_exactly_its_roles(app, store, role):
    users.add(store, "someone", "viewer" if role == "public" else role, PASSWORD)
    stub_views(app)
    client = app.test_client() if role == "public" else logged_in(app, "someone")
    csrf, walked = token(client), list(routes(app))
    assert {endpoint for endpoint, _, _ in walked} == set(app.view_functions)
    for endpoint, method, url in walked:
        least = (LEAST.get(endpoint) or LEAST[endpoint.partition(".")[0]])[method == "POST"]
        assert least, f"{method} {endpoint} is not in the table"
        answer = client.open(url, method=method, data={"csrf_token": csrf})
        where = (endpoint, method, answer.status_code)
        if ROLES.index(role) < ROLES.index(least):
            assert sent_to_login(answer) if role == "public" else answer.status_code == 403, where
            continue
        if endpoint == "accounts.login":
            assert answer.status_code in (200, 303, 422), where
        else:
            assert answer.text == "reached", where
        if method == "POST":
            assert client.post(url).status_code == 400, where
            assert (
                client.post(url, data={"csrf_token": token(app.test_client())}).status_code == 400
            )


def test_every_page_answers_with_no_accounts_and_no_post_goes_without_a_token(web):
    for endpoint, method, url in routes(web.app):
        with web.client.open(url, method=method) as answer:
            expected = (400,) if method == "POST" else (200, 302, 303, 404)
            assert answer.status_code in expected, (endpoint, method)


def test_a_view_without_a_role_is_refused_to_everyone(app):
    app.add_url_rule("/forgotten", view_func=lambda: "open")
    assert app.test_client().get("/forgotten").status_code == 403


@pytest.mark.parametrize(
    ("headers", "address", "status"),
    [
        ({"Host": "localhost:8000"}, "127.0.0.1", 200),
        ({"Host": "127.0.0.1"}, "127.0.0.1", 200),
        ({"Host": "[::1]:8000"}, "::1", 200),
        ({"Host": "example.org"}, "127.0.0.1", 403),
        ({"Host": "localhost.example.org"}, "127.0.0.1", 403),
        ({"Host": "127.0.0.1.example.org:80"}, "127.0.0.1", 403),
        ({"Host": "localhost"}, "192.0.2.1", 403),
        ({"Host": "localhost", "X-Forwarded-For": "192.0.2.1"}, "127.0.0.1", 403),
    ],
)
def test_with_no_accounts_only_this_machine_gets_in(app, headers, address, status):
    answer = app.test_client().get("/", headers=headers, environ_base={"REMOTE_ADDR": address})
    assert answer.status_code == status


def test_the_first_account_locks_and_removing_the_last_does_not_unlock(app, store):
    client = app.test_client()
    assert client.get("/").status_code == 200
    users.add(store, "ann", "engineer", PASSWORD)
    assert sent_to_login(client.get("/"))
    client = logged_in(app, "ANN")
    users.remove(store, "ann")
    assert "There are no accounts" in client.get("/", follow_redirects=True).text
    users.add(store, "ann", "engineer", PASSWORD)
    assert sent_to_login(client.get("/"))


@pytest.mark.parametrize("given", [{"loopback": False}, {"public_url": "http://example.org"}])
def test_a_server_that_others_can_reach_is_never_open(store, given):
    assert sent_to_login(create_app(Settings(store, **given)).test_client().get("/"))


def test_a_role_changes_at_once_and_a_session_survives_a_restart(app, store):
    users.add(store, "ann", "viewer", PASSWORD)
    client = logged_in(app, "ann")
    assert client.get("/log").status_code == 403
    users.set_role(store, "ann", "technician")
    client.application = create_app(Settings(store))
    assert client.get("/log").status_code == 200


def test_changing_a_password_ends_the_other_sessions(app, store):
    users.add(store, "ann", "viewer", PASSWORD)
    desk, phone = logged_in(app, "ann"), logged_in(app, "ann")
    good = {"password": PASSWORD, "new": "new password", "again": "new password"}
    for bad in ({"password": "guess"}, {"again": "other"}, {"new": "short", "again": "short"}):
        assert post(desk, "/password", **good | bad).status_code == 422
    assert phone.get("/").status_code == 200
    assert post(desk, "/password", **good).status_code == 303
    assert desk.get("/").status_code == 200
    assert sent_to_login(phone.get("/"))
    assert not users.verified(store, "ann", PASSWORD)
    assert users.verified(store, "ann", "new password")


def test_a_label_opens_its_form_after_login_and_logout_needs_a_post(app, store):
    users.add(store, "<b>ann", "technician", PASSWORD)
    client, label = app.test_client(), "/log?unit=%D0%90%D0%92/1%262"
    login = client.get(label).location
    assert post(client, login, name="<b>ann", password=PASSWORD).location == label
    assert client.get("/logout").status_code == 405
    assert "Logged in as &lt;b&gt;ann" in client.get("/").text
    post(client, "/logout")
    assert sent_to_login(client.get("/"))


def test_next_leads_only_to_this_site(app):
    client = app.test_client()
    for target in ("//a.test", "https://a.test", "/\\a.test", "/\t/a.test", "/a\r\nX: 1", "a", ""):
        assert client.get("/login", query_string={"next": target}).location == "/"
        assert post(client, "/language", language="en", next=target).location == "/"


def test_guessing_is_stopped_but_not_the_owner(app, store):
    users.add(store, "ann", "viewer", PASSWORD)
    phone, stranger = logged_in(app, "ann"), app.test_client()
    post(phone, "/logout")
    tries = [post(stranger, "/login", name="Ann", password="guess").status_code for _ in range(6)]
    assert tries == [422] * 5 + [429]
    assert post(stranger, "/login", name="ann", password=PASSWORD).status_code == 429
    assert post(stranger, "/login", "192.0.2.7", name="ann", password=PASSWORD).status_code == 303
    assert post(phone, "/login", name="ann", password=PASSWORD).status_code == 303


def test_an_unknown_name_costs_the_same_hash(store, monkeypatch):
    users.add(store, "ann", "viewer", PASSWORD)
    costs = []
    monkeypatch.setattr("hashlib.scrypt", lambda _, salt, **cost: costs.append(cost) or b"x")
    assert not any(users.verified(store, name, "guess") for name in ("ann", "bob", "\0"))
    assert costs == [costs[0]] * 3


def test_writes_are_recorded_under_the_account_else_the_servers_login(app, store, site):
    @app.post("/write")
    @needs("technician")
    def write():
        return str(Form.of_request().submit([Entry("fleets", {"fleet": f"Fleet of {who()}"})]))

    post(app.test_client(), "/write")
    users.add(store, "Ann", "technician", PASSWORD)
    post(logged_in(app, "ann"), "/write")
    site.run("user remove ann")
    writes = site.rows("select * from writes order by id")[-2:]
    assert getpass.getuser() in writes[0].values()
    assert "Ann" in writes[1].values()


def test_cookie_flags_and_headers(store):
    app = create_app(Settings(store, public_url="https://example.org"))
    own = Response(headers={"Content-Security-Policy": "sandbox"})
    app.add_url_rule("/own", view_func=needs("public")(lambda: own))
    headers = app.test_client().get("/login").headers
    for flag in ("Secure", "HttpOnly", "SameSite=Lax", "Expires="):
        assert flag in headers["Set-Cookie"]
    assert "default-src 'none'" in headers["Content-Security-Policy"]
    assert "unsafe" not in headers["Content-Security-Policy"]
    assert (headers["X-Content-Type-Options"], headers["Cache-Control"]) == ("nosniff", "no-store")
    assert app.test_client().get("/own").headers["Content-Security-Policy"] == "sandbox"


@pytest.mark.parametrize("language", ["en", "uk"])
def test_error_pages_speak_the_language_and_lead_on(app, monkeypatch, language):
    app.testing = False
    app.add_url_rule("/bug", "bug", needs("viewer")(lambda: 1 / 0))
    app.add_url_rule("/shut", "shut", lambda: "")
    monkeypatch.setattr(guards, "LARGEST_UPLOAD", 100)
    client = app.test_client()
    assert post(client, "/language", language=language, next="/log").location == "/log"
    answers = [
        client.post("/language"),
        client.get("/shut"),
        client.get("/nowhere"),
        client.get("/language"),
        post(client, "/language", notes="x" * guards.LARGEST_FORM),
        client.post("/language", data={"x": "x" * 200}, content_type="multipart/form-data"),
        client.get("/bug"),
    ]
    assert [x.status_code for x in answers] == [400, 403, 404, 405, 413, 413, 500]
    for answer in answers:
        main = answer.text.partition("<main")[2].partition("</main>")[0]
        assert 'href="/"' in main
        assert bool(re.search("<h1>[А-ЯІ]", main)) == (language == "uk")
        assert "ZeroDivision" not in answer.text


def test_a_store_out_of_reach_keeps_what_was_typed(app, monkeypatch):
    client = app.test_client()
    sent = {"csrf_token": token(client), "notes": '"><b>leak'}

    def unreachable(_):
        raise RelstoreError("The store /srv/secret.db cannot be used")

    monkeypatch.setattr(Store, "reading", unreachable)
    answer = client.post("/log", data=sent)
    assert answer.status_code == 503
    assert 'name="notes" value="&#34;&gt;&lt;b&gt;leak"' in answer.text
    assert "secret.db" not in answer.text
    assert "leak" not in client.post("/log", data=sent | {"csrf_token": "forged"}).text
