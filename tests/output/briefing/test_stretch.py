import pytest

from mssm.output.briefing.gantt import Need, least_width, long_stretches, stretch


def test_the_axis_is_to_scale_where_labels_have_room():
    places = stretch([Need(0, 2, 50), Need(2, 10, 50)], {}, 1000)
    assert places == pytest.approx({0: 0, 2: 200, 10: 1000})


def test_a_short_job_is_widened_and_the_rest_keep_their_proportions():
    places = stretch([Need(0, 0.1, 100), Need(0.1, 3.1, 100), Need(3.1, 9.1, 100)], {}, 1000)
    assert places == pytest.approx({0: 0, 0.1: 100, 3.1: 400, 9.1: 1000})


def test_a_long_wait_is_shortened_but_stays_longer_than_a_usual_job():
    shortened = long_stretches([0, 1, 3, 2160, 2161])
    assert shortened == {(3, 2160): 6}
    places = stretch([Need(0, 1, 0), Need(1, 3, 0), Need(2160, 2161, 0)], shortened, 1000)
    assert places == pytest.approx({0: 0, 1: 100, 3: 300, 2160: 900, 2161: 1000})


def test_long_jobs_among_their_like_are_not_shortened():
    assert long_stretches([0, 40, 100, 190]) == {}


def test_jobs_side_by_side_share_their_width():
    assert least_width([Need(0, 1, 60), Need(0, 2, 80), Need(1, 2, 60)]) == 120
