"""Which of a tab's requests are run when they arrive together."""

import asyncio

import pytest
from streamlit.proto.ClientState_pb2 import ClientState

from mssm.server import turns


class Session:
    """As much of Streamlit's as `turns` uses. Each run lasts a few turns of the event loop."""

    def __init__(self):
        self.session_state, self._scriptrunner, self.ran = object(), None, []

    def request_rerun(self, request):
        self.ran.append(request.fragment_id)
        self._scriptrunner = object()
        asyncio.get_running_loop().call_later(0.01, setattr, self, "_scriptrunner", None)


@pytest.mark.parametrize(
    ("sent", "ran"),
    [
        (["poll 1", "poll 2", "poll 3"], {"poll 1", "poll 2", "poll 3"}),
        (["click", "poll"], {"click"}),
        (["poll 1", "poll 2", "click"], {"poll 1", "click"}),
        (["click 1", "click 2"], {"click 1", "click 2"}),
    ],
)
def test_a_poll_waits_for_other_polls_and_never_follows_a_click(sent, ran):
    session = Session()

    async def send():
        for name in sent:
            turns._request(session, ClientState(fragment_id=name, is_auto_rerun=name.startswith("poll")))
        for _ in range(2 * turns._POLL_LOOKS):
            await asyncio.sleep(turns._LOOK_EVERY)

    asyncio.run(send())
    assert set(session.ran) == ran
