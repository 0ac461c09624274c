"""What `verify --in` compares certificates with."""

import os

from derivations.study.comparison import Source
from relproof._readers.models import is_model_file
from relproof._readers.study.declarations import path_of, read_names
from relproof._readers.study.study import read_study
from relproof._readers.text import FilePath


def read_source(name: FilePath) -> Source:
    path = path_of(name)
    if is_model_file(path):
        return Source(os.fspath(name), read_names(path), {})
    study = read_study(path)
    return Source(os.fspath(name), study.names, {claim.id: claim for claim in study.claims})
