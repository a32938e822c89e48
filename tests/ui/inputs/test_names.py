import pytest

from mssm.errors import InputError
from mssm.ui.inputs import names


@pytest.mark.parametrize("between", [", ", ",", "; ", " ", "\t", "\r\n", " and ", ",\n"])
def test_tails_are_parted_however_they_are_listed(between):
    assert names.split_tails(f"88-0412{between}88-0415") == ["88-0412", "88-0415"]


def test_a_tail_may_hold_a_space_or_be_quoted():
    assert names.split_tails('Viper 1\nAF 412\n"0412, spare"') == ["Viper 1", "AF 412", "0412, spare"]


def test_a_second_spelling_of_a_tail_is_questioned():
    with pytest.raises(InputError, match="'412' looks like '88-0412'"):
        names.split_tails("412", ["88-0412"])
    assert names.split_tails('"412", 89-0412'.replace(", ", "\n"), ["88-0412"]) == ["412", "89-0412"]


def test_one_line_with_a_comma_could_be_one_name_or_two():
    with pytest.raises(InputError, match="one name or several"):
        names.split_names("Radar, Gun", "Subsystems")
    assert names.split_names('"Radar, nose"', "Subsystems") == ["Radar, nose"]
    assert names.split_names("Radar, nose\nGun", "Subsystems") == ["Radar, nose", "Gun"]
