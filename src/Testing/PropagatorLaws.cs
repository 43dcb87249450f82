using CpEngine.Testing.Cases;
using CpEngine.Testing.Checks;
using FsCheck;
using FsCheck.Fluent;

namespace CpEngine.Testing;

/// <summary>FsCheck properties that hold a constraint's filtering against its own <see cref="Constraint.IsSatisfiedBy"/>.</summary>
/// <remarks>
/// Each case is a small random model, all of whose solutions are found by brute force, and a random walk of decisions and backtracks.
/// Return the property from an FsCheck test, or call <see cref="PropertyExtensions.Verify"/> on it.
/// </remarks>
public static class PropagatorLaws
{
    /// <summary>All of the <see cref="Laws"/>, for the constraint alone, under a condition, and as the meaning of a Boolean.</summary>
    /// <example><c>PropagatorLaws.All(Gen.Variables(3), v => new MyConstraint(v[0], v[1], v[2]))</c></example>
    public static Property All<T>(Func<Draw, T> arguments, Func<T, Constraint> constraint) => All(draw => constraint(arguments(draw)));

    /// <summary>All of the <see cref="Laws"/>, for a constraint that draws its own arguments.</summary>
    /// <example><c>PropagatorLaws.All(draw => new MyConstraint(draw.Variables(1, 4), draw.Number(0, 5)))</c></example>
    public static Property All(Func<Draw, Constraint> constraint) => Only(Laws.All, constraint);

    /// <summary>All of the <see cref="Laws"/>, for whatever a function adds to <see cref="Draw.Model"/>.</summary>
    public static Property All(Action<Draw> addConstraints) => Only(Laws.All, addConstraints);

    /// <summary>Some of the laws, for a constraint that draws its own arguments.</summary>
    public static Property Only(Laws laws, Func<Draw, Constraint> constraint) => Only(laws, Adding(constraint));

    /// <summary>Some of the laws, for whatever a function adds to <see cref="Draw.Model"/>.</summary>
    public static Property Only(Laws laws, Action<Draw> addConstraints) =>
        ForAll(addConstraints, isAlwaysPlain: false, instance => new LawCheck(instance, laws).Run());

    /// <summary>Propagation reaches a level of consistency, at the start and after every decision.</summary>
    public static Property Reaches(Consistency level, Func<Draw, Constraint> constraint) =>
        ForAll(Adding(constraint), isAlwaysPlain: true, instance => new ConsistencyCheck(instance, level).Run());

    /// <summary>After the same decisions, a constraint has removed every value that another formulation of it has.</summary>
    /// <param name="arguments">The variables to compare, and anything else that both formulations take.</param>
    /// <param name="constraint">The formulation that should be at least as strong.</param>
    /// <param name="other">The one to compare it with.</param>
    public static Property AtLeastAsStrong<T>(Func<Draw, T> arguments, Func<T, Constraint> constraint, Func<T, Constraint> other)
    {
        Action<Draw> Formulation(Func<T, Constraint> create) => Adding(draw =>
        {
            var drawn = arguments(draw);
            draw.ArgumentCount = draw.Model.VariableCount;
            return create(drawn);
        });

        return ForAll(
            Formulation(constraint),
            isAlwaysPlain: true,
            instance => new StrengthCheck(instance, new(instance.Case, Formulation(other))).Run());
    }

    static Action<Draw> Adding(Func<Draw, Constraint> constraint) => draw => draw.Model.Add(constraint(draw));

    internal static Property ForAll(Action<Draw> build, bool isAlwaysPlain, Func<Instance, Breach?> check)
    {
        var cases = FsCheck.Fluent.Gen.Choose(0, int.MaxValue - 1).Select(seed => TestCase.FromSeed(seed, isAlwaysPlain));
        return Prop.ForAll(Arb.From(cases, new CaseShrinker(build).Shrink), testCase =>
        {
            var instance = new Instance(testCase, build);
            return check(instance) is { } breach ? false.Label(breach.Report(instance)) : true.ToProperty();
        });
    }
}
