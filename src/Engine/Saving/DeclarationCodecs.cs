using CpEngine.Extending;
using static CpEngine.Extending.ModelReader;

namespace CpEngine.Saving;

/// <summary>
/// The records that add something to the model. Reading one checks all that the model's own methods ensure.
/// </summary>
internal static class DeclarationCodecs
{
    public static Codec[] All =>
    [
        Codec.Of<VariableInfo>("variable", WriteVariable, ReadVariable),
        Codec.Of<IntervalVar>("interval", WriteInterval, ReadInterval),
        Codec.Of<Statement>("add", WriteStatement, ReadStatement),
        Codec.Of<Objective>("objective", WriteObjective, ReadObjective),
        Codec.Of<SavedHeuristic>("heuristic", WriteHeuristic, ReadHeuristic),
        Codec.Of<Assumption>("assume", (writer, assumed) => writer.Part(assumed.Constraint), ReadAssumption),
        Codec.Of<Assignment>("start", WriteStart, ReadStart),
    ];

    /// <summary>An interval of variable length that lacks the definition of its end, if there is one.</summary>
    public static IntervalVar? FirstUntied(ModelSnapshot model)
    {
        var tied =
            model.Constraints.Where(added => added.IsDefinition).Select(added => TiedBy(added.Constraint)).ToHashSet();
        return Array.Find(model.Intervals, interval => interval.Length.Info is not null && !tied.Contains(interval));
    }

    static IntervalVar? TiedBy(Constraint definition) =>
        definition is Comparison
        {
            Left: SumExpr { Terms: [var start, var length], Weights: [1, 1] },
            Relation: Relation.Equal,
            Right: IntVar { Info.Interval: { } interval } end,
        }
        && interval.Start.Equals(start) && interval.Length.Equals(length) && interval.End.Equals(end) ? interval : null;

    static void WriteVariable(ModelWriter writer, VariableInfo variable)
    {
        writer.Part(variable.OwnerName);
        writer.Number((int)variable.Role);
        writer.Number(variable.Min);
        writer.Number(variable.Max);
        writer.Part(variable.Presence);
        writer.Flag(variable.HasOpenEnd);
        writer.List(variable.Values ?? [], writer.Number);
    }

    static VariableInfo ReadVariable(ModelReader reader)
    {
        var (name, role) = (reader.Part<string>(), (VariableRole)reader.Number(0, (int)VariableRole.Presence));
        var (min, max, presence) = (reader.Value(), reader.Value(), reader.PartOrNull<BoolVar>());
        var (hasOpenEnd, values) = (reader.Flag(), reader.List(reader.Value));
        Require(min <= max, "Its minimum exceeds its maximum.");
        Require(
            role is not (VariableRole.Boolean or VariableRole.Presence) || (min, max, hasOpenEnd) is (0, 1, false),
            "A Boolean must be from 0 to 1.");
        Require(
            presence is null
                || (presence.LowerBound == 0 && role is VariableRole.Start or VariableRole.End or VariableRole.Length),
            "Only the times of an optional interval have a presence.");
        Require(
            values.Length == 0 || (role == VariableRole.Integer && !hasOpenEnd && (values[0], values[^1]) == (min, max)
                && values.Zip(values.Skip(1)).All(pair => pair.First < pair.Second)),
            "Its values must rise from its minimum to its maximum.");
        return reader.Model.NewVariable(name, role, min, max, presence, hasOpenEnd, values.Length == 0 ? null : values);
    }

    static void WriteInterval(ModelWriter writer, IntervalVar interval) => Array.ForEach<object>(
        [interval.Name, interval.Start, interval.Length, interval.End, interval.Presence], writer.Part);

    static IntervalVar ReadInterval(ModelReader reader)
    {
        var (model, name) = (reader.Model, reader.Part<string>());
        var (start, length, end) = (reader.Part<IntVar>(), reader.Part<IntVar>(), reader.Part<IntVar>());
        var interval = new IntervalVar(model, name, start, length, end, reader.Part<BoolVar>());
        IntervalFactory.Validate(model, name, length, release: 0, deadline: null);
        model.Validate(start, name);
        var presence = interval.IsOptional ? interval.Presence : null;
        Require(
            Equals(start.Info?.Presence, presence) && Equals(end.Info?.Presence, presence)
                && (length.Info is null || Equals(length.Info.Presence, presence)),
            "Its times do not share its presence.");
        Require(
            length.Info is null
                ? end.Equals(start + length.Offset)
                : end.Info is { Role: VariableRole.End, Interval: null } own && end.Equals(own.Variable),
            "Its end is not its start plus its length.");

        // The first interval with a variable is the one that created it.
        foreach (var part in (IntVar[])[start, length, end, interval.Presence])
        {
            if (part.Info is { Role: not (VariableRole.Integer or VariableRole.Boolean) } info)
            {
                info.Interval ??= interval;
            }
        }

        return model.Keep(interval);
    }

    static void WriteStatement(ModelWriter writer, Statement statement)
    {
        writer.Part(statement.Added.Constraint);
        writer.Part(statement.Added.Name);
        writer.Flag(statement.Added.IsDefinition);
    }

    static Statement ReadStatement(ModelReader reader)
    {
        var added = new AddedConstraint(reader.Part<Constraint>(), reader.PartOrNull<string>(), reader.Flag());
        if (!added.IsDefinition)
        {
            reader.Model.Add(added.Constraint, added.Name);
            return new(added);
        }

        Require(added.Name is not null, "A definition must have a name.");
        if (TiedBy(added.Constraint) is null)
        {
            reader.Model.Validate(added.Constraint, added.Name);
        }

        reader.Model.Define(added.Constraint, added.Name);
        return new(added);
    }

    static void WriteObjective(ModelWriter writer, Objective objective)
    {
        writer.Part(objective.Expression);
        writer.Flag(objective.IsMaximized);
    }

    static Objective ReadObjective(ModelReader reader) => reader.Model.NewObjective(reader.Part<Expr>(), reader.Flag());

    static void WriteHeuristic(ModelWriter writer, SavedHeuristic heuristic)
    {
        writer.Part(heuristic.Name);
        writer.Part(heuristic.Source);
    }

    static SavedHeuristic ReadHeuristic(ModelReader reader)
    {
        var (name, create) = (reader.Part<string>(), reader.PartOrNull<Func<Heuristic>>());
        if (create is not null)
        {
            reader.Model.AddHeuristic(create);
        }

        return new(name, create);
    }

    static Assumption ReadAssumption(ModelReader reader)
    {
        var assumed = reader.Part<Constraint>();
        reader.Model.Validate(assumed, "assumption");
        return new(assumed);
    }

    static void WriteStart(ModelWriter writer, Assignment start) =>
        writer.List(start.ToValues(writer.Model.VariableCount)[1..], value =>
        {
            writer.Flag(value != Assignment.Unset);
            if (value != Assignment.Unset)
            {
                writer.Number(value);
            }
        });

    static Assignment ReadStart(ModelReader reader)
    {
        // An assignment cuts a view's value to twice the limit, and the view's offset adds to that.
        var most = 3 * Limits.MaxValue;
        var values = reader.List(() => reader.Flag() ? reader.Number(-most, most) : Assignment.Unset);
        Require(values.Length == reader.Model.VariableCount, "It must have an entry for each variable.");
        return new(reader.Model, [0, .. values]);
    }
}
