using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>An event of a reservoir as the engine sees it. A positive change is a supply, and a negative one a draw.</summary>
internal readonly record struct StockEvent(IntView Time, Literal Presence, long Change);
