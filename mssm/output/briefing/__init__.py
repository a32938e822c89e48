"""The briefing: facts → slides → the screen, a PowerPoint deck or one HTML file.

The slides hold every word, position and colour. The renderers only draw them, so they cannot disagree.
"""

from mssm.output.briefing.describe import describe
from mssm.output.briefing.facts import Facts, gather
from mssm.output.briefing.handouts import write_briefing

__all__ = ["Facts", "describe", "gather", "write_briefing"]
