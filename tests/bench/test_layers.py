from tools.check_layers import faults


def test_includes_from_below_or_from_another_family_are_faults(tmp_path):
    files = {
        "docs/internals/architecture.md": "| `src/base/` |\n| `src/lp/` |\n| `src/l1/` |\n",
        "include/infimum/api.hpp": '#include "base/a.hpp"',
        "src/base/a.hpp": '#include "infimum/api.hpp"\n#include "lp/b.hpp"',
        "src/lp/b.hpp": '#include "base/a.hpp"\n#include "lp/c.hpp"',
        "src/l1/d.cpp": '#include "lp/b.hpp"',
        "src/new/e.cpp": "",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    culprits = [fault.partition(":")[0] for fault in faults(tmp_path)]
    assert culprits == ["include/infimum/api.hpp", "src/base/a.hpp", "src/l1/d.cpp", "src/new"]
