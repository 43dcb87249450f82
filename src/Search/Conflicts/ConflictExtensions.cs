using CpEngine.Conflicts;

namespace CpEngine;

/// <summary>Says why a model has no solution.</summary>
public static class ConflictExtensions
{
    /// <summary>Finds constraints and bounds that cannot all hold, none of which can be left out.</summary>
    /// <param name="model">The model. Its objectives play no part.</param>
    /// <param name="options">
    /// Of these it heeds the assumptions, which may be members, the limits on time and memory, the workers and the
    /// seed. </param>
    /// <param name="cancellationToken">Stops the search. The set found so far is returned, marked as not minimal.</param>
    /// <returns>
    /// Null if the model has a solution, or if the search was stopped before it was proved to have none.
    /// <see cref="Diagnose"/> tells those apart.
    /// </returns>
    public static Conflict? FindConflict(this Model model, SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        model.Diagnose(options, cancellationToken).Conflict;

    /// <summary>
    /// As <see cref="FindConflict"/>, but tells a model that has a solution from a search that was stopped.
    /// </summary>
    /// <inheritdoc cref="FindConflict" path="/param"/>
    public static Diagnosis Diagnose(
        this Model model, SolveOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        return new ConflictFinder(model, options ?? new(), cancellationToken).Find();
    }
}
