import subprocess
import sys
import zipfile

PACKAGES = ("fairreduce", "verify", "reductions", "gadgets")


def test_a_wheel_holds_every_file_of_the_packages(root, tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=root, check=True)
    files = (path for package in PACKAGES for path in (root / package).rglob("*.*") if path.suffix != ".pyc")
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        assert {path.relative_to(root).as_posix() for path in files} <= set(wheel.namelist())
