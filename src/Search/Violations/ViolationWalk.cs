using CpEngine.Improving;
using CpEngine.Kernel;

namespace CpEngine.Violations;

/// <summary>
/// Local search on weighted violations. Each step takes a broken rule, and tries other values for variables that are
/// to blame, as Feasibility Jump does (Luteberget and Sartor, 2023). Where nothing helps, the rule's weight rises
/// (breakout: Morris, 1993).
/// </summary>
internal sealed class ViolationWalk
{
    /// <summary>A step tries this many variables, and all values of one that has no more than so many.</summary>
    const int VariablesPerStep = 6, MostValues = 12;

    /// <summary>One in this many steps that find no gain makes its least bad move all the same.</summary>
    const int StepsPerKick = 16;

    /// <summary>
    /// After this many rises for each rule, all weights are halved, so that old trouble is forgotten.
    /// </summary>
    const int RisesPerRule = 20;

    readonly InvariantGraph graph;
    readonly Dice dice;
    readonly int[] rules;

    /// <summary>By gate; 0 unless it is a rule.</summary>
    readonly float[] weights;
    readonly Vec<int> broken = new();

    /// <summary>By rule's gate: its place among the broken ones, from 1.</summary>
    readonly int[] places;
    long rises;

    public ViolationWalk(InvariantGraph graph, IEnumerable<int> rules, int seed)
    {
        (this.graph, dice, this.rules) = (graph, new(seed), [.. rules.Order()]);
        (weights, places) = (new float[graph.Count], new int[graph.Count]);
        foreach (var rule in this.rules)
        {
            weights[rule] = 1;
            Track(rule);
        }
    }

    public int BrokenCount => broken.Count;

    /// <summary>Makes changes to free gates that stay.</summary>
    public void Jump(IEnumerable<(int Gate, long Value)> changes)
    {
        foreach (var (gate, value) in changes)
        {
            graph.Set(gate, value);
        }

        graph.Propagate();
        Commit();
    }

    /// <summary>There must be a broken rule.</summary>
    public void Step()
    {
        var rule = broken[dice.Next(broken.Count)];
        var best = Move.None;
        for (var i = 0; i < VariablesPerStep && best.Loss >= 0; i++)
        {
            if (Blame(rule) is { } variable)
            {
                TryValues(variable, graph[rule], ref best);
            }
        }

        if (best.Loss >= 0)
        {
            Raise(rule);
        }

        if (best != Move.None && (best.Loss <= 0 || dice.OneIn(StepsPerKick)))
        {
            Make(best);
            Commit();
        }
    }

    /// <summary>Changes some variable, whatever that breaks.</summary>
    public void Kick()
    {
        var move = Move.None;
        if (Blame(dice.Next(graph.Count)) is { } variable)
        {
            TryValues(variable, 1, ref move);
        }

        if (move != Move.None)
        {
            Make(move);
            Commit();
        }
    }

    /// <summary>Walks down from a gate, by inputs that can move the way that would lower it.</summary>
    int? Blame(int place)
    {
        for (var isDown = true; ; graph.Work += 2)
        {
            var gate = graph.GateAt(place);
            if (gate.Inputs.Length == 0)
            {
                return gate.Variable is not null && gate.Least < gate.Most ? place : null;
            }

            var pick = dice.Next(gate.Inputs.Length);
            for (var left = gate.Inputs.Length; left > 1 && !CanHelp(place, pick, isDown); left--, graph.Work++)
            {
                pick = (pick + 1) % gate.Inputs.Length;
            }

            isDown = gate.Operation switch
            {
                Operation.Sum => isDown == gate.Weights[pick] > 0,
                Operation.Abs => isDown == graph[gate.Inputs[0]] > 0,
                Operation.IsZero => !isDown && graph[gate.Inputs[0]] > 0,
                Operation.Other => dice.OneIn(2),
                _ => isDown,
            };
            place = gate.Inputs[pick];
        }
    }

    bool CanHelp(int place, int pick, bool isDown)
    {
        var (gate, input) = (graph.GateAt(place), graph.GateAt(place).Inputs[pick]);
        return gate.Operation switch
        {
            Operation.Sum => graph[input] != (isDown == gate.Weights[pick] > 0
                ? graph.GateAt(input).Least
                : graph.GateAt(input).Most),
            Operation.Max when isDown => graph[input] == graph[place],
            Operation.Min when !isDown => graph[input] == graph[place],
            Operation.Element => pick == 0 || pick - 1 == graph[gate.Inputs[0]],
            _ => true,
        };
    }

    void TryValues(int variable, long distance, ref Move best)
    {
        var (gate, value) = (graph.GateAt(variable), graph[variable]);
        if (gate.Most - gate.Least <= MostValues)
        {
            for (var other = gate.Least; other <= gate.Most; other++)
            {
                Try(new(variable, other), ref best);
            }
        }
        else
        {
            foreach (var step in (ReadOnlySpan<long>)[1, distance, dice.Stride(gate.Most - gate.Least)])
            {
                Try(new(variable, Math.Min(value + step, gate.Most)), ref best);
                Try(new(variable, Math.Max(value - step, gate.Least)), ref best);
            }

            Try(new(variable, gate.Least + (long)(dice.Fraction() * (gate.Most - gate.Least))), ref best);
        }

        // An exchange with a neighbour in some rule keeps permutations and counts as they are.
        for (var i = 0; i < 2 && graph.ReadersOf(variable) is { Length: > 0 } readers; i++)
        {
            var partner = dice.Of(graph.GateAt(readers[dice.Next(readers.Length)].Gate).Inputs);
            if (graph.GateAt(partner) is { Operation: Operation.Free, Variable: { } other } && other.Allows(value))
            {
                Try(new(variable, graph[partner], partner), ref best);
            }
        }
    }

    void Try(Move move, ref Move best)
    {
        var variable = graph.GateAt(move.Variable);
        if (variable.Variable!.Values is { } listed && move.Partner < 0
            && Array.BinarySearch(listed, move.Value) is < 0 and var after)
        {
            move = move with { Value = listed[Math.Min(~after, listed.Length - 1)] };
        }

        if (move.Value == graph[move.Variable] || (move.Partner >= 0 && !variable.Variable.Allows(move.Value)))
        {
            return;
        }

        Make(move);
        var loss = 0.0;
        foreach (var (gate, old) in graph.Changes)
        {
            // The root keeps a rule in large units from drowning the others.
            loss += weights[gate] == 0 ? 0 : weights[gate] * (Math.Sqrt(graph[gate]) - Math.Sqrt(old));
        }

        graph.Undo();
        best = loss < best.Loss || (loss == best.Loss && dice.OneIn(2)) ? move with { Loss = loss } : best;
    }

    void Make(Move move)
    {
        if (move.Partner >= 0)
        {
            graph.Set(move.Partner, graph[move.Variable]);
        }

        graph.Set(move.Variable, move.Value);
        graph.Propagate();
    }

    void Commit()
    {
        foreach (var (gate, _) in graph.Changes)
        {
            if (weights[gate] > 0)
            {
                Track(gate);
            }
        }

        graph.Commit();
    }

    void Track(int rule)
    {
        if (graph[rule] > 0 && places[rule] == 0)
        {
            broken.Add(rule);
            places[rule] = broken.Count;
        }
        else if (graph[rule] == 0 && places[rule] > 0)
        {
            var last = broken[places[rule] - 1] = broken[broken.Count - 1];
            (places[last], broken.Count) = (places[rule], broken.Count - 1);
            places[rule] = 0;
        }
    }

    void Raise(int rule)
    {
        weights[rule]++;
        graph.Work += 4;
        if (++rises % (RisesPerRule * (long)rules.Length) == 0)
        {
            Array.ForEach(rules, other => weights[other] = (1 + weights[other]) / 2);
        }
    }

    /// <summary>A variable takes a value. Its partner, if any, takes the variable's.</summary>
    readonly record struct Move(int Variable, long Value, int Partner = -1, double Loss = 0)
    {
        public static Move None => new(-1, 0, -1, double.PositiveInfinity);
    }
}
