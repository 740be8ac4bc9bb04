"""abcvoting's lexcc on one file with one back end. Prints the seconds and the committee."""

import json
import sys
import time

from abcvoting import abcrules, fileio

profile, size, *_ = fileio.read_abcvoting_yaml_file(sys.argv[1])
start = time.perf_counter()
(committee,) = abcrules.compute("lexcc", profile, size, algorithm=sys.argv[2], resolute=True)
print(json.dumps([time.perf_counter() - start, sorted(committee)]))
