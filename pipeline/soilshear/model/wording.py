"""How the failure criteria are put to people, in the report and in exports."""

CRITERIA = {
    "max_stress": "Highest shear or deviator stress",
    "max_stress_ratio": "Highest stress ratio",
    "limit": "At the set displacement or strain limit",
    "max_stress_to_limit": "Highest stress up to the set limit",
    "reviewer": "Chosen by the reviewer",
}
