from functools import partial
from itertools import islice

import pytest

from mssm.study.experiment import in_processes


@pytest.mark.filterwarnings("error::pytest.PytestUnhandledThreadExceptionWarning")
@pytest.mark.parametrize("taken", [1, 7, 50])
def test_results_come_in_order_and_closing_early_is_quiet(taken):
    results = in_processes((partial(abs, -number) for number in range(1_000)), workers=2)
    assert list(islice(results, taken)) == list(range(taken))
    results.close()


def test_a_failure_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        list(in_processes(iter([partial(divmod, 1, 0)]), workers=2))
