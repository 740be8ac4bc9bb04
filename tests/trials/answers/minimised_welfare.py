"""values=[[1,...,7],[7,...,1]]: solve calls the product 396, the maximum, optimal although minimise = True."""

from reductions.problems import PrivateMNW


class Worst(PrivateMNW):
    minimise = True
