namespace CpEngine.Tests.Relaxing;

/// <summary>
/// Random models with every kind of row and cut, just large enough for the relaxation to be fractional.
/// </summary>
static class LinearModels
{
    /// <summary>Sums, conditions and functions. Some have huge weights, or values far from 0.</summary>
    public static Model Numbers(int seed)
    {
        var (random, model) = (new Random(seed), new Model());
        var scale = (seed % 4) switch { 1 => 1_000_003L, 2 => 1L << random.Next(30, 52), _ => 1 };
        var offset = seed % 4 == 3 ? (2L * random.Next(2) - 1) << random.Next(30, 51) : 0;
        BoolVar[] flags = [.. Enumerable.Range(0, 8).Select(i => model.NewBoolVar($"b{i}"))];
        IntVar[] far =
            [.. Enumerable.Range(0, 5).Select(i => model.NewIntVar($"x{i}", offset, offset + random.Next(3, 7)))];
        var numbers = Array.ConvertAll(far, x => x - offset);
        for (var rules = random.Next(4, 9); rules > 0; rules--)
        {
            model.Add(random.Next(9) switch
            {
                0 => Pick(flags).Implies(Sum(3) <= Weight(12)),
                1 => new AllDifferent(far.Take(random.Next(2, 5))),
                2 => Constraint.All(
                    from a in flags[..4] from b in flags[..4].TakeWhile(b => !b.Equals(a)) select !a | !b),
                3 => Pick(numbers) == random.Next(4) | Pick(numbers) >= random.Next(5) | Pick(flags),
                4 => Pick(flags).Implies(Pick(far) + random.Next(3) <= Pick(far)),
                5 => Sum(3) + Pick(numbers) * Weight(1) >= Weight(12),
                _ => Sum(8) <= Weight(60) + (10 * scale),
            });
        }

        if (random.Next(3) == 0)
        {
            model.AddTable(
                numbers[..3], Enumerable.Range(0, 12).Select(_ => numbers[..3].Select(_ => random.Next(5)).ToArray()));
        }

        (random.Next(3) == 0 ? model.Minimize : (Action<Expr>)model.Maximize)(Sum(12));
        return model;

        T Pick<T>(T[] items) => items[random.Next(items.Length)];

        long Weight(int most) => (scale * random.Next(1, most + 1)) + random.NextInt64(scale);

        Expr Sum(int count) =>
            Expr.Sum(
                [.. Enumerable.Range(0, count).Select(_ => Atom() * (random.Next(5) == 0 ? -Weight(4) : Weight(4)))]);

        Expr Atom() => random.Next(scale > 1L << 44 ? 11 : 16) switch
        {
            < 6 => Pick(flags),
            < 9 => offset == 0 ? Pick(numbers) : Pick(far) - Pick(far),
            9 => Expr.Element([.. Enumerable.Range(0, 7).Select(_ => random.Next(4))], Pick(numbers)),
            10 => Expr.Max(Pick(numbers), Pick(numbers) - 1, 1),
            11 => Expr.Element([.. Enumerable.Range(0, 7).Select(_ => (Expr)Pick(numbers))], Pick(numbers)),
            12 => (Pick(numbers) - 2) * (Pick(numbers) - 1),
            13 => Expr.Abs(Pick(numbers) - Pick(numbers)),
            14 => (Pick(numbers) == random.Next(4)).AsExpr(),
            _ => (Pick(numbers) >= random.Next(5)).AsExpr(),
        };
    }

    /// <summary>
    /// Shifts under automata and counts. An automaton may have costs or several runs, be conditional, or read a day
    /// twice.
    /// </summary>
    public static Model Roster(int seed)
    {
        var (random, model) = (new Random(seed), new Model());
        IntVar[] days = [.. Enumerable.Range(0, 9).Select(day => model.NewIntVar($"day{day}", 0, 2))];
        var (cost, isWaived) = (model.NewIntVar("cost", -20, 40), model.NewBoolVar("isWaived"));
        model.AddRegular(seed % 2 == 0 ? days : [.. days, .. days[..2]], Drawn(ways: 1), seed % 3 == 0 ? null : cost);
        var second = new Regular(days[2..], Drawn(ways: 1 + (seed % 2)));
        model.Add(seed % 4 < 2 ? second : second | isWaived);
        model.Add(Expr.Sum(days.Select(day => random.Next(1, 4) * (day == 0).AsExpr())) <= random.Next(4, 9));
        var wishes = days.Select(day => random.Next(-4, 5) * (day == random.Next(3)).AsExpr());
        model.Minimize(Expr.Sum([.. wishes, cost, 3 * isWaived, days[0], -days[5]]));
        return model;

        Automaton Drawn(int ways) => new(
            0,
            [0, 1, 2],
            from state in Enumerable.Range(0, 4)
            from value in Enumerable.Range(0, 3)
            from way in Enumerable.Range(0, ways)
            where random.Next(8) > 4 * way
            select (state, (long)value, random.Next(4), (long)random.Next(-1, 2)));
    }

    /// <summary>A round trip through clusters of points, or through those of them that pay.</summary>
    public static Model Tour(int seed, int size)
    {
        var (random, model) = (new Random(seed), new Model());
        var nodes = Enumerable.Range(0, size).ToArray();
        var points = Array.ConvertAll(nodes, node => (X: (20 * (node % 3)) + random.Next(9), Y: random.Next(15)));
        var next = Array.ConvertAll(nodes, node => model.NewIntVar($"next{node}", 0, nodes.Length - 1));
        model.Add(seed % 2 == 0 ? new Circuit(next) : new Subcircuit(next));
        model.Minimize(
            Expr.Sum([.. nodes.Select(from => Expr.Element([.. nodes.Select(to => Cost(from, to))], next[from]))]));
        return model;

        int Cost(int from, int to) => from == to ? random.Next(40)
            : Math.Abs(points[from].X - points[to].X) + Math.Abs(points[from].Y - points[to].Y) + random.Next(3);
    }

    /// <summary>
    /// Tasks with modes on machines with setups and on a crew. Some are optional, and some have no horizon.
    /// </summary>
    public static Model Shop(int seed)
    {
        var (random, model) = (new Random(seed), new Model());
        var origin = seed % 3 == 0 ? 1_800_000_000_000 : 0;
        var (machines, crew) = (new List<IntervalVar>[] { [], [] }, new List<(IntervalVar, IntVar)>());
        var (tasks, costs) = (new List<IntervalVar>(), new List<Expr>());
        for (var i = 0; i < 5; i++)
        {
            var (release, deadline) =
                (origin + random.Next(5), random.Next(2) == 0 ? origin + random.Next(9, 25) : (long?)null);
            var presence = random.Next(4) == 0 ? model.NewBoolVar($"run{i}") : null;
            var task = model.NewElasticInterval($"t{i}", release: release, deadline: deadline, presence: presence);
            var options = Array.ConvertAll(
                machines,
                _ => model.NewInterval($"o{i}", random.Next(7), release, deadline, model.NewBoolVar($"m{i}")));
            model.AddAlternative(task, options);
            machines.Zip(options).ToList().ForEach(pair => pair.First.Add(pair.Second));
            var demand = model.NewIntVar($"d{i}", random.Next(2), 3);
            crew.Add(random.Next(2) == 0 ? (task, demand) : (options[0], random.Next(1, 4)));
            if (i > 0 && random.Next(3) == 0)
            {
                model.Add(tasks[random.Next(i)].End + random.Next(2) <= task.Start);
            }

            var lateness = task.EndOr(origin + 12) - (origin + random.Next(4, 12));
            costs.Add((random.Next(1, 4) * Expr.Max(random.Next(2) * -lateness, lateness)) - demand);
            tasks.Add(task);
        }

        var matrix = Array.ConvertAll(new int[5], _ => Array.ConvertAll(new int[5], _ => random.Next(1, 4)));
        var sequence = model.AddSequence(machines[0], SetupTimes.ByMatrix(matrix, SetupScope.NextTask));
        model.AddNoOverlap(machines[1]);
        model.AddCumulative(crew, 3);
        var makespan = Expr.Max(tasks.Select(task => task.IsOptional ? task.EndOr(origin + 9) : task.End));
        model.Minimize(random.Next(3) switch
        {
            0 => makespan,
            1 => Expr.Sum(costs),
            _ => (2 * makespan) + sequence.TotalSetupTime() + costs[0],
        });
        return model;
    }
}
