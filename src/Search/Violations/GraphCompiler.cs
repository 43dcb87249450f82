using CpEngine.Kernel;
using CpEngine.Structure;

namespace CpEngine.Violations;

/// <summary>Turns a model into gates. That of a rule is 0 where the rule holds, and grows with the distance.</summary>
internal sealed class GraphCompiler
{
    /// <summary>Whatever is nested deeper is left to the checker, which does not recurse.</summary>
    const int MostDepth = 48;

    /// <summary>No distance counts for more, so that sums of them cannot overflow.</summary>
    const long Farthest = 1L << 36;

    /// <summary>The work of a checker, for each variable that it reads.</summary>
    const int WorkPerRead = 4;

    readonly Model model;
    readonly List<Gate> gates = [];
    readonly int[] gateOf;
    readonly Dictionary<Expr, int> atoms = [];
    readonly Dictionary<(Constraint, bool), int> violations = [];

    /// <summary>By Boolean variable: the constraint whose truth it is computed as.</summary>
    readonly Dictionary<VariableInfo, Constraint> meanings = [];

    public GraphCompiler(ModelStructure structure)
    {
        (model, gateOf) = (structure.Model.Model, new int[structure.Model.Variables.Length + 1]);
        var met = new HashSet<Constraint>();
        Constraint[] rules =
        [
            .. structure.Rules.Select(rule => rule.Constraint),
            .. structure.Relaxed.OfType<RowsFact>().SelectMany(rows => rows.Comparisons()),
        ];
        foreach (var (variable, definition) in Definitions.InOrder(structure.Model.Variables, rules))
        {
            var (least, most) = structure.Model.BoundsOf?.Invoke(variable) ?? (variable.Min, variable.Max);
            var gate = definition is null
                ? new Gate(Operation.Free)
                : new(Operation.Clamp, Sum(definition.Value, sign: 1, slack: 0, depth: 0));
            gateOf[variable.Index] = Add(gate with { Least = least, Most = most, Variable = variable });
            if (definition is { Equation: var equation })
            {
                met.Add(equation);
                AddDomainRules(variable, gate.Inputs[0], equation);
            }
        }

        Rules.UnionWith(rules.Except(met).Select(rule => Violation(rule, isNegated: false, depth: 0)));
        foreach (var fact in structure.Relaxed)
        {
            AddCount((fact as DistinctFact)?.Values, Faults.Repeats);
            AddCount((fact as TourFact)?.Successors, Faults.OffTour);
        }

        if (structure.Model.Objectives is [var objective, ..])
        {
            Target = Add(new(Operation.Free) { Least = Limits.MaxValue, Most = Limits.MaxValue });
            var cost = Sum(LinearForm.Of(objective.Expression), objective.Orient(1), 0, depth: 0);
            Rules.Add(Excess(Add(new(Operation.Sum, cost, Target.Value) { Weights = [1, -1] })));
        }

        Graph = new([.. gates], structure.Model.Variables.Length);
    }

    public InvariantGraph Graph { get; }

    /// <summary>The gates that must all be 0.</summary>
    public HashSet<int> Rules { get; } = [];

    /// <summary>The gate that the first cost may not exceed. No move changes it.</summary>
    public int? Target { get; }

    int Add(Gate gate)
    {
        StopSignal.PollCurrent();
        gates.Add(gate);
        return gates.Count - 1;
    }

    /// <summary>A checker only says yes or no. A count of faults shows the way.</summary>
    void AddCount(Expr[]? parts, Func<long[], long> count)
    {
        if (parts is null || Array.Exists(parts, part => part.IsOptional))
        {
            return;
        }

        var (inputs, values) = (Array.ConvertAll(parts, part => Sum(part, depth: 0)), new long[parts.Length]);
        Rules.Add(Add(new(Operation.Other, inputs) { Least = 0, Procedure = Count }));

        long Count(InvariantGraph graph)
        {
            for (var i = 0; i < inputs.Length; i++)
            {
                values[i] = graph[inputs[i]];
            }

            graph.Work += inputs.Length;
            return count(values);
        }
    }

    /// <summary>
    /// A computed variable's equation holds unless the value is outside its domain, or there is none.
    /// </summary>
    void AddDomainRules(VariableInfo variable, int wanted, Constraint equation)
    {
        var own = gateOf[variable.Index];
        if (Formula.ReificationOf(Formula.ComparisonOf(equation)!) is var (flag, meaning))
        {
            meanings[variable] = flag.IsNegated ? !meaning : meaning;
            if (variable.Min < variable.Max)
            {
                return;
            }
        }

        Rules.Add(Excess(Add(new(Operation.Abs, Add(new(Operation.Sum, own, wanted) { Weights = [1, -1] })))));
        Rules.UnionWith(GuardViolations(equation, depth: 1));
        if (variable.Values is not null)
        {
            Rules.Add(Add(new(Operation.Other, own) { Least = 0, Procedure = InHole }));
        }

        long InHole(InvariantGraph graph) => variable.Allows(graph[own]) ? 0 : 1;
    }

    int Sum(Expr expression, int depth) => Sum(LinearForm.Of(expression), 1, 0, depth);

    int Sum(LinearForm form, long sign, long slack, int depth)
    {
        var inputs = form.Terms.ConvertAll(term => Atom(term.Atom, depth + 1));
        var (weights, constant) = (form.Terms.ConvertAll(term => sign * term.Weight), (sign * form.Constant) + slack);
        return weights is [1] && constant == 0
            ? inputs[0]
            : Add(new(Operation.Sum, [.. inputs]) { Weights = [.. weights], Constant = constant });
    }

    int Atom(Expr atom, int depth) => atom is IntVar variable ? gateOf[variable.Info!.Index]
        : atoms.TryGetValue(atom, out var known) ? known
        : atoms[atom] = NewAtom(atom, depth);

    int NewAtom(Expr atom, int depth)
    {
        if (atom is TruthExpr truth)
        {
            return IsZero(Violation(truth.Constraint, isNegated: false, depth + 1));
        }

        if (depth > MostDepth || atom is not FunctionExpr { Function: not Function.OrDefault } function)
        {
            return Checked(atom, solution => solution.Evaluate(atom).Number);
        }

        var inputs = Array.ConvertAll(function.Operands, operand => Sum(operand, depth));
        var (first, last) = (inputs[0], inputs[^1]);
        var gate = function.Function switch
        {
            Function.Max => new Gate(Operation.Max, inputs),
            Function.Min => new(Operation.Min, inputs),
            Function.Abs => new(Operation.Abs, inputs),
            Function.Element => new(Operation.Element, inputs),
            Function.Product => Other(graph => graph[first] * graph[last]),
            Function.Quotient => Other(graph => graph[last] == 0 ? 0 : graph[first] / graph[last]),
            _ => Other(graph => graph[last] == 0 ? 0 : graph[first] % graph[last]),
        };
        return Add(gate with { Least = atom.LowerBound, Most = atom.UpperBound });

        Gate Other(Func<InvariantGraph, long> procedure) => new(Operation.Other, inputs) { Procedure = procedure };
    }

    int Violation(Constraint constraint, bool isNegated, int depth) =>
        violations.TryGetValue((constraint, isNegated), out var known) ? known
        : violations[(constraint, isNegated)] = NewViolation(constraint, isNegated, depth + 1);

    int NewViolation(Constraint constraint, bool isNegated, int depth)
    {
        var rule = isNegated ? !constraint : constraint;
        if (depth > MostDepth)
        {
            return Checked(rule, solution => solution.Satisfies(rule) ? 0 : 1);
        }

        // The distance of a Boolean's meaning says more than its value.
        if (Formula.FlagOf(rule) is { Info: { } info } flag && info.Min < info.Max
            && meanings.TryGetValue(info, out var meaning) && depth < MostDepth / 2)
        {
            return Violation(meaning, flag.IsNegated, depth);
        }

        if (Formula.Conjuncts(rule) is { } parts)
        {
            return All([.. parts.Select(part => Violation(part, isNegated: false, depth))]);
        }

        if (Formula.Alternatives(rule) is [_, ..] alternatives)
        {
            var inputs = alternatives.ConvertAll(part => Violation(part, isNegated: false, depth));
            return Add(new(Operation.Min, [.. inputs]) { Least = 0 });
        }

        if (Formula.ComparisonOf(rule) is not { Left.IsOptional: false, Right.IsOptional: false } comparison)
        {
            return Checked(rule, solution => solution.Satisfies(rule) ? 0 : 1);
        }

        var (form, slack) = comparison.Normalize();
        var sum = Sum(form, 1, slack, depth);
        var distance = comparison.Relation switch
        {
            Relation.Equal => Excess(Add(new(Operation.Abs, sum))),
            Relation.Different => IsZero(sum),
            _ => Excess(sum),
        };
        return All([distance, .. GuardViolations(comparison, depth)]);
    }

    IEnumerable<int> GuardViolations(Constraint rule, int depth) =>
        Formula.Guards(rule.Operands).Select(guard => Violation(guard, isNegated: false, depth));

    int All(int[] parts) => parts is [var only]
        ? only
        : Excess(Add(new(Operation.Sum, parts) { Weights = Array.ConvertAll(parts, _ => 1L), Least = 0 }));

    int Excess(int input) => Add(new(Operation.Clamp, input) { Least = 0, Most = Farthest });

    int IsZero(int input) => Add(new(Operation.IsZero, input) { Least = 0, Most = 1 });

    int Checked(INode node, Func<Solution, long> read)
    {
        var inputs = NodeWalk.Variables(node).ConvertAll(variable => gateOf[variable.Index]);
        var owner = model;
        return Add(new(Operation.Other, [.. inputs])
        {
            Procedure = graph =>
            {
                graph.Work += WorkPerRead * (2 + inputs.Count);
                return read(new(owner, graph.ModelValues));
            },
        });
    }
}
