"""One engine for every problem: plan, run, judge, shrink. It never looks at a problem's name."""
