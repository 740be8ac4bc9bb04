"""A small model of a mathematical text, and its three renderings: for a terminal, in LaTeX, and in HTML with MathML."""

from verify.proof_writing.document.html import as_html as as_html
from verify.proof_writing.document.latex import as_latex as as_latex
from verify.proof_writing.document.text import as_text as as_text
