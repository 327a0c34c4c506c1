"""Addresses with values that one database or the other cannot even look for."""


def test_huge_numbers_find_nothing(web):
    for number in (2**31, 2**63, 10**30):
        for address in ("/records/events/{}", "/repairs/{}", "/log/saved/{}", "/reports/{}.pdf"):
            web.get(address.format(number), status=404)


def test_nul_in_an_address_breaks_no_page(web):
    pages = [x for x in web.app.url_map.iter_rules() if "GET" in x.methods and not x.arguments]
    assert len(pages) > 10
    query = dict.fromkeys(("q", "unit", "equipment", "fleet", "type", "subsystem"), "a\0b")
    for page in pages:
        assert web.client.get(page.rule, query_string=query).status_code < 500, page.rule
