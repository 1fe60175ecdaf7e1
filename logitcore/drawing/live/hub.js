// What a page's scenes and their feeds share. Either may arrive first.

export const hub = (window.logitcoreLive ??= { feeds: new Map(), scenes: new Map(), refined: new Map() });
