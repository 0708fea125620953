import pytest

import timeline


@pytest.fixture(scope="session")
def ontario_result():
    """The bundled Ontario day. It is the dearest thing that the tests simulate, so they share it: do not change it."""
    return timeline.simulate(timeline.load_case("ontario"))
