"""The QA report: static pages and figures made from the result tables."""
