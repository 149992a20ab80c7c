"""The QA report: static pages and their figures."""
