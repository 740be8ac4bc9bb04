"""Instances as input for other solvers, and their models back."""

from verify.exports.formats import export as export
from verify.exports.logical import Cnf as Cnf, cnf_of as cnf_of
from verify.exports.models import is_model as is_model, solution_from_model as solution_from_model
