"""How the tables' codes are put to people, in the report and in exports."""

TEST_NAMES = {
    "direct_shear": "shear box",
    "triaxial_cd": "triaxial CD",
    "triaxial_cu": "triaxial CU",
    "triaxial_uu": "triaxial UU",
}
METHODS = {
    "direct_shear": "Calculated after ASTM D3080 and ISO 17892-10",
    "triaxial_cd": "Calculated after ASTM D7181 and ISO 17892-9",
    "triaxial_cu": "Calculated after ASTM D4767 and ISO 17892-9",
    "triaxial_uu": "Calculated in total stress",
}
CRITERIA = {
    "max_stress": "Highest shear or deviator stress",
    "max_stress_ratio": "Highest stress ratio",
    "limit": "At the set displacement or strain limit",
    "max_stress_to_limit": "Highest stress up to the set limit",
    "reviewer": "Chosen by the reviewer",
}
