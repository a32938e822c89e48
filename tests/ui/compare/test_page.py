from tests.ui.dashboard import Dashboard


def test_the_worksheets_show_how_the_reports_methods_work():
    page = Dashboard("Compare")
    assert len(page.charts("compare-gantt")) == 3
    for title, table, total in (
        ("Table 8", "Dispatching rule worksheet", 11_309),
        ("Table 6", "Heuristic worksheet", 7_923),
    ):
        page.unfold(title)
        assert len(page.rows(table)) == 24
        costs = page.texts(f'table[aria-label="{table}"] tbody td:last-child')
        assert sum(float(cost.replace(",", "")) for cost in costs) == total
