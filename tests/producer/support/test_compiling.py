"""Numba's cache across an upgrade, on a copy of the package."""

from commands import ROOT, copy_of_producer, run


def test_an_upgrade_of_a_constant_in_another_file_compiles_again(tmp_path):
    package, environment = copy_of_producer(tmp_path)
    cache = tmp_path / "cache"
    environment["NUMBA_CACHE_DIR"] = str(cache)

    def produce():
        result = run("produce", "--n", 20, "--out", tmp_path, "--force", env=environment)
        assert result.returncode == 0
        assert (tmp_path / "n20.cert").read_bytes() == (ROOT / "certs/n20.cert").read_bytes()
        return {(path, path.stat().st_mtime_ns) for path in cache.rglob("*.nbc")}

    before = produce()
    assert before
    assert produce() == before
    simd = package / "sweep" / "simd.py"
    assert "TAG_BITS = 14" in simd.read_text()
    simd.write_text(simd.read_text().replace("TAG_BITS = 14", "TAG_BITS = 9"))
    after = produce()
    assert not after & before
    assert len(after) == len(before)
