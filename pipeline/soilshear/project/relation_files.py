"""The researcher's own relations in configs/relations. A faulty file becomes a finding, and the others are used."""

import hashlib
import re
from dataclasses import dataclass, replace
from pathlib import Path

from soilshear.model import codes
from soilshear.model.findings import Finding, InputError
from soilshear.papers.catalogue import PAPERS, Catalogue
from soilshear.papers.own.declaration import RelationError, RelationFile, declare
from soilshear.papers.paper import Paper
from soilshear.project.graph import RELATIONS
from soilshear.project.relation_folder import relation_paths
from soilshear.readers.configuration import load_model

# The name is typed in a command, and is that of a page of the report.
_NAME = re.compile(r"\w[\w.-]{0,59}")
_DIGEST_CHARACTERS = 12


@dataclass(frozen=True)
class OwnRelations:
    """Each usable file as a paper of one relation, and the error of each other file by the relation's name."""

    papers: tuple[Paper, ...]
    errors: dict[str, Finding]

    @property
    def catalogue(self) -> Catalogue:
        """The published papers, and then these."""
        return Catalogue((*PAPERS, *self.papers), {name: str(error) for name, error in self.errors.items()})


def read_relations(root: Path) -> OwnRelations:
    papers, errors = [], {}
    paths = relation_paths(root)
    for path in paths:
        source_file = f"{RELATIONS}/{path.name}"
        try:
            _check_name(path, paths)
            papers.append(_paper(path, source_file))
        except InputError as error:
            finding = replace(error.finding, code=codes.BAD_RELATION, source_file=source_file)
            errors[path.name if path.stem in errors else path.stem] = finding
    return OwnRelations(tuple(papers), errors)


def _check_name(path: Path, paths: list[Path]) -> None:
    name = path.stem.casefold()
    if path.suffix.lower() == ".txt":
        cause = f"The file's name ends in .txt, which some editors add. Rename it to {path.stem}."
    elif not _NAME.fullmatch(path.stem):
        cause = "The file's name is the relation's. Rename it with up to 60 letters, digits, - and _, and no spaces."
    elif name in (paper.name for paper in PAPERS):
        cause = f"`{name}` is a published paper's name. Rename the file, such as to my_{path.name}."
    elif twins := [other.name for other in paths if other != path and other.stem.casefold() == name]:
        cause = f"{twins[0]} gives a relation of the same name. Rename or remove one of the two files."
    else:
        return
    raise InputError(codes.BAD_RELATION, cause)


def _paper(path: Path, source_file: str) -> Paper:
    try:
        content = path.read_bytes()
    except OSError as error:
        cause = f"The file cannot be read ({error.strerror}). Check its permissions, or save it again."
        raise InputError(codes.BAD_RELATION, cause) from None
    try:
        file = load_model(content, RelationFile)
    except InputError as error:
        if error.finding.code == codes.BAD_CONFIG:
            raise
        raise InputError(codes.BAD_RELATION, "The file is not plain text. Save it again from a text editor.") from None
    try:
        relation = declare(path.stem, file)
    except RelationError as error:
        key = f"{error.key}:".encode()
        lines = (number for number, line in enumerate(content.splitlines(), 1) if line.startswith(key))
        raise InputError(codes.BAD_RELATION, str(error), next(lines, None)) from None
    # The digest ties each fit to the file as it then was. Git may change the line ends.
    digest = hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()
    place = f"{source_file} (SHA-256 {digest[:_DIGEST_CHARACTERS]})"
    citation = f"{file.citation}, as entered in {place}" if file.citation else f"Own relation, in {place}"
    return Paper(path.stem, citation, (relation,))
