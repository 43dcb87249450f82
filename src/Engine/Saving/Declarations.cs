namespace CpEngine.Saving;

/// <summary>That a constraint binds. One constraint can be added several times, or only be a part of others.</summary>
internal sealed record Statement(AddedConstraint Added);

/// <summary>A constraint that is saved with the model, and is not added to it.</summary>
internal sealed record Assumption(Constraint Constraint);

/// <summary>
/// A heuristic of the model: its object when saving, and its factory when loading; null if it has no codec.
/// </summary>
internal sealed record SavedHeuristic(string Name, object? Source);
