from grammar_ls import limits
from grammar_ls.server.worker.workspace import search_folders


def test_the_search_of_the_disk_is_bounded(tmp_path, monkeypatch):
    (tmp_path / "small.g").write_text("S -> a\n")
    (tmp_path / "large.g").write_text("T -> a\n" * 10)

    def search():
        hits, complete = search_folders(None, [tmp_path], (), "", "utf-16", None)
        return {hit.name for hit in hits}, complete

    assert search() == ({"S", "T"}, True)
    monkeypatch.setattr(limits, "WORKSPACE_SIZE", 20)
    assert search() == ({"S"}, False)
    monkeypatch.setattr(limits, "WORKSPACE_ENTRIES", 0)
    assert search() == (set(), False)
