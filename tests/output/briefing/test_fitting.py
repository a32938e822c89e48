from hypothesis import given
from hypothesis import strategies as st

from mssm.output.briefing.fitting import fit, fit_name, line_count, text_width


def test_what_fits_is_left_alone():
    assert fit("Radar  Warning", 400, 24) == fit_name("Radar Warning", 400, 24) == "Radar Warning"


def test_lines_break_between_words_or_inside_one_that_is_too_long():
    width = text_width("0000", 24)
    assert [line_count(text, width, 24) for text in ("0000", "00 00", "0 000000000")] == [1, 2, 4]


def test_long_tails_keep_the_ends_that_tell_them_apart():
    first, second = (fit_name(f"{'Wing ' * 30}{end}", 200, 24) for end in ("0412", "0413"))
    assert (first[:4], first[-4:], second[-4:]) == ("Wing", "0412", "0413")


@given(st.text(max_size=200), st.integers(40, 900), st.integers(1, 3), st.booleans())
def test_any_text_is_made_to_fit(text, width, lines, bold):
    assert line_count(fit(text, width, 24, bold=bold, lines=lines), width, 24, bold) <= lines
    assert text_width(fit_name(text, width, 24, bold=bold), 24, bold) <= width
