"""What a table's columns are, told from their numbers as well as their headers.

A log usually holds more columns than it needs, and they obey identities such as σ3′ = σ3 − u and τ = F/A.
An identity that holds identifies a column, and one that holds with another factor exposes a wrong header.
"""
