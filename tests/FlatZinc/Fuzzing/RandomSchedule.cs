using System.Text;

namespace CpEngine.Tests.Fuzzing;

/// <summary>
/// A seeded scheduling model, too large for brute force. It has the structure that the automatic search looks for, and often a
/// side constraint that spoils that structure, which is where a special-purpose proof would go wrong.
/// </summary>
internal sealed class RandomSchedule
{
    const int Horizon = 30;

    readonly Random random;
    readonly bool isForGecode;
    readonly StringBuilder declarations = new();
    readonly StringBuilder constraints = new();
    readonly List<string> decisions = [];
    readonly (string Start, string Length, string End)[] tasks;
    int declared;

    RandomSchedule(int seed, bool isForGecode)
    {
        (random, this.isForGecode) = (new Random(seed), isForGecode);
        var isElastic = random.Next(4) == 0;
        tasks = [.. Enumerable.Range(0, random.Next(4, 8)).Select(_ => NewTask(isElastic && random.Next(2) == 0))];
        Repeat(random.Next(5), AddPrecedence);
        Repeat(random.Next(1, 4), AddResource);
        Repeat(random.Next(-2, 3), AddSideConstraint);
    }

    /// <summary>The model, which prints its objective alone. Gecode gets each resource as a cumulative of its own.</summary>
    public static string Text(int seed, bool isForGecode = false) => new RandomSchedule(seed, isForGecode).Finish();

    static void Repeat(int times, Action action) => Enumerable.Range(0, Math.Max(0, times)).ToList().ForEach(_ => action());

    string Finish()
    {
        var (cost, isMaximized) = (Int(-9999, 9999), random.Next(10) == 0);
        string[] ends = [.. tasks.Where((_, i) => i < 2 || random.Next(8) > 0).Select(task => task.End)];
        switch (random.Next(4))
        {
            case 0: Post("array_int_maximum", cost, ends); break;
            case 1: Array.ForEach(ends, end => Post("int_le", end, cost)); break;
            case var kind:
                var (terms, lightest) = (kind == 2 ? ends : Array.ConvertAll(ends, Tardiness), random.Next(5) == 0 ? -1 : 1);
                Post("int_lin_eq", (int[])[.. terms.Select(_ => random.Next(lightest, 5)), -1], (string[])[.. terms, cost], 0);
                break;
        }

        return $"{declarations}var int: cost :: output_var = {cost};\n{constraints}solve :: seq_search(["
            + $"int_search([{string.Join(", ", decisions)}], dom_w_deg, indomain_split, complete), "
            + $"int_search([{cost}], input_order, indomain_{(isMaximized ? "max" : "min")}, complete)]) "
            + $"{(isMaximized ? "maximize" : "minimize")} cost;\n";
    }

    (string, string, string) NewTask(bool isElastic)
    {
        var start = Int(random.Next(2) * random.Next(-2, 8), random.Next(6) == 0 ? random.Next(8, Horizon) : Horizon);
        var (length, end) = (isElastic ? Int(1, 4) : $"{random.Next(1, 7)}", Int(-2, 2 * Horizon));
        Post("int_plus", start, length, end);
        decisions.AddRange([start, length]);
        return (start, length, end);
    }

    void AddPrecedence()
    {
        var later = random.Next(1, tasks.Length);
        var lag = random.Next(3) == 0 ? random.Next(-4, 4) : 0;
        Post("int_lin_le", new[] { 1, -1 }, new[] { tasks[random.Next(later)].End, tasks[later].Start }, -lag);
    }

    void AddResource()
    {
        var users = tasks.Where((_, i) => i < 2 || random.Next(4) > 0).ToArray();
        var (isMachine, isOptional) = (random.Next(2) == 0, random.Next(5) == 0);
        var (starts, lengths) = (Array.ConvertAll(users, task => task.Start), Array.ConvertAll(users, task => task.Length));
        var (demands, capacity) = (Array.ConvertAll(users, _ => isMachine ? 1 : random.Next(0, 4)), isMachine ? 1 : random.Next(3, 6));
        var present = Array.ConvertAll(users, _ => isOptional ? Declare("bool") : "true");
        var counts = Array.ConvertAll(present, flag => Defined(Int(0, 1), "bool2int", flag));
        var loads = counts.Zip(demands, (count, demand) => Defined(Int(0, demand), "int_times", count, demand)).ToArray();
        Post("int_lin_le", Array.ConvertAll(counts, _ => -1), counts, 2 - counts.Length);
        decisions.InsertRange(0, counts);
        var isWrittenWithDemands = random.Next(3) == 0;
        if (isForGecode || isWrittenWithDemands)
        {
            Post(isForGecode ? "cumulatives" : "fzn_cumulative", starts, lengths, isMachine ? counts : loads, capacity);
            return;
        }

        object[] arguments = isMachine ? [starts, lengths] : [starts, lengths, demands, capacity];
        var name = isMachine ? "disjunctive" : "cumulative";
        Post(isOptional ? $"cpengine_{name}_opt" : $"fzn_{name}", isOptional ? [present, .. arguments] : arguments);
    }

    void AddSideConstraint()
    {
        var (a, b, c) = (tasks[random.Next(2)].Start, tasks[random.Next(2, tasks.Length)].Start, tasks[^1].End);
        switch (random.Next(6))
        {
            case 0: Post("int_lin_le", new[] { 1, -1 }, new[] { b, a }, random.Next(8)); break;
            case 1: Post("int_mod", a, random.Next(2, 5), 1); break;
            case 2: Post("int_lin_le", new[] { -1, -1 }, new[] { a, b }, -random.Next(25)); break;
            case 3: Post("set_in", b, $"{{{string.Join(", ", Enumerable.Range(0, Horizon).Where(_ => random.Next(3) == 0))}}}"); break;
            case 4: Post("all_different_int", [tasks.Select(task => task.Start).ToArray()]); break;
            default:
                string[] either = [Defined(Declare("bool"), "int_le_reif", c, a), Defined(Declare("bool"), "int_le_reif", 9, b)];
                Post("array_bool_or", either, "true");
                break;
        }
    }

    string Tardiness(string end) =>
        Defined(Int(0, 2 * Horizon), "int_max", Defined(Int(-Horizon, 2 * Horizon), "int_plus", end, -random.Next(12)), 0);

    string Defined(string result, string predicate, params object[] arguments)
    {
        Post(predicate, [.. arguments, result]);
        return result;
    }

    string Int(int min, int max) => Declare($"{min}..{max}");

    string Declare(string type)
    {
        declarations.Append("var ").Append(type).Append(": v").Append(declared).Append(";\n");
        return $"v{declared++}";
    }

    void Post(string predicate, params object[] arguments) => constraints.Append(Call.Format(predicate, arguments)).Append(";\n");
}
