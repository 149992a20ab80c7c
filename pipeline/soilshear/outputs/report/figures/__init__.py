"""Figures. The modules named for a page describe its charts as data; `drawing` alone knows matplotlib."""
