"""An independent check of a result against the market's rules. It shares no code with the engines."""

from timeline.audit.auditing import audit
from timeline.audit.breach import Breach

__all__ = ["Breach", "audit"]
