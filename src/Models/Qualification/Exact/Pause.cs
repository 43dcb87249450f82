namespace CpEngine.Models.Qualification;

/// <summary>
/// What a long computation, written as an iterator, yields when its budget is spent. It goes on from there in the next slice.
/// </summary>
internal readonly struct Pause;
