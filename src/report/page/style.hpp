#pragma once

#include <string_view>

namespace infimum::page {

inline constexpr std::string_view kStyle = R"(
:root { color-scheme: light dark; --ink: #1c2430; --soft: #5b6675; --paper: #f4f6f9; --card: #fff; --rule: #dde2e9 }
@media (prefers-color-scheme: dark) {
  :root { --ink: #e4e9f0; --soft: #9aa6b6; --paper: #12161c; --card: #1c222b; --rule: #333c49 }
}
* { box-sizing: border-box }
body { margin: 0; background: var(--paper); color: var(--ink); font: 15px/1.45 system-ui, sans-serif }
main { max-width: 1100px; margin: auto; padding: 16px }
h1 { font-size: 1.25rem; margin: 8px 0 12px; overflow-wrap: anywhere }
h1 span { color: var(--soft); font-weight: 400 }
.verdict { display: inline-block; margin: 0 0 10px; padding: 3px 14px; border-radius: 99px; color: #fff;
  background: #a8480f; font-weight: 600 }
.verdict.answered { background: #1c7443 }
.verdict.running { background: #2563c4 }
section, figure { margin: 0; padding: 14px 16px; min-width: 0; background: var(--card);
  border: 1px solid var(--rule); border-radius: 8px }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 3px 16px; margin: 0 }
dt, .note, .plot span { color: var(--soft) }
dd { margin: 0; overflow-wrap: anywhere; font-variant-numeric: tabular-nums }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 420px), 1fr));
  gap: 14px; margin-top: 14px }
summary { margin: 6px 0; color: var(--soft); cursor: pointer }
figcaption { font-weight: 600 }
.note { margin: 4px 0 0; text-align: center; font-size: 13px }
.plot { position: relative; height: 200px; margin: 12px 16px 24px; font-size: 12px }
.plot svg { width: 100%; height: 100%; overflow: visible }
.plot path { fill: none; stroke: currentColor; stroke-width: 2; stroke-linecap: round; stroke-linejoin: round;
  vector-effect: non-scaling-stroke }
.plot .rule { stroke: var(--rule); stroke-width: 1 }
.plot span { position: absolute; white-space: nowrap }
.x { top: 100%; transform: translate(-50%, 5px) }
.y { right: 100%; transform: translate(-6px, 50%) }
.legend { display: flex; flex-wrap: wrap; gap: 0 14px; min-height: 19px; margin: 0; padding: 0; list-style: none; font-size: 13px }
.legend li::before { content: '\25A0\A0' }
.legend span { color: var(--ink) }
.c0 { color: #2f74d6 } .c1 { color: #dd7516 } .c2 { color: #239566 }
.c3 { color: #c9447f } .c4 { color: #8a63d2 } .c5 { color: #7d8794 }
.bars { display: grid; grid-template-columns: fit-content(45%) 1fr max-content; gap: 6px 10px; align-items: center;
  margin-top: 10px; font-size: 13px; overflow-wrap: anywhere }
.bars div { background: var(--rule) }
.bars i { display: block; height: 12px; background: #2f74d6 }
.grid { display: block; width: 100%; height: 250px; margin-top: 8px; border: 1px solid var(--rule);
  fill: #2f74d6; shape-rendering: crispEdges }
)";

/// Swaps in the newest page, until the run has ended or its server has gone.
inline constexpr std::string_view kLiveScript = R"(
(async () => {
  while (document.querySelector('.running')) {
    await new Promise(resume => setTimeout(resume, 500));
    try {
      const fresh = new DOMParser().parseFromString(await (await fetch('/')).text(), 'text/html');
      document.querySelector('main').replaceChildren(...fresh.querySelector('main').childNodes);
      document.title = fresh.title;
    } catch {
      Object.assign(document.querySelector('.running'), {className: 'verdict', textContent: 'ended; see the terminal'});
    }
  }
})();
)";

}  // namespace infimum::page
