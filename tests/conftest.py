import gc
import os
import tempfile

# Tests neither read nor fill the user's own cache of figures.
_CACHE = tempfile.TemporaryDirectory(prefix="calcpkg-cache-")
os.environ["CALCPKG_CACHE"] = _CACHE.name
# The test processes already fill the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# As in the command itself: a run makes many small objects and few cycles.
gc.set_threshold(100_000, 20, 20)
# About a hundred tests start the program anew, and each would spend seconds compiling it.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
