# These tests run only in a folder that assignments.handouts has put together.
collect_ignore_glob = ["a[0-9]_*", "template"]
