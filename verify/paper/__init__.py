"""The numbered statements of Garg, Kulkarni and Murhekar's paper, as things that can be checked."""

from verify.paper import algorithms as algorithms, hardness as hardness, models as models, properties as properties
from verify.paper.statement import PaperStatement as PaperStatement, Test as Test
