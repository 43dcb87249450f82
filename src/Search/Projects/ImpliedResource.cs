namespace CpEngine.Projects;

/// <summary>A made-up resource that no schedule of a project overloads, and that is as full as possible.</summary>
/// <remarks>
/// The demands are the dual values of the linear programme that covers each task's duration by sets of tasks that can run together
/// (Mingozzi, Maniezzo, Ricciardelli and Bianco, 1998), solved by generating its columns. The capacity is then found by an exact search,
/// so rounding errors can weaken the resource but never make it wrong.
/// </remarks>
internal sealed record ImpliedResource(int[] Demands, int Capacity)
{
    /// <summary>Dual values are mostly simple fractions, which this scale keeps exact.</summary>
    const int Scale = 5040;

    const int MaxPivots = 400;
    const double Tolerance = 1e-6;

    /// <summary>Finds the resource that best bounds the time that <paramref name="tasks"/> take; null if the budget runs out.</summary>
    public static ImpliedResource? Find(SmallProject project, TaskSet tasks, HeaviestSet heaviest)
    {
        // Energies must fit 32 bits.
        var scale = Math.Min(Scale, 2 * SmallProject.MaxValue * 16L / project.Durations.Sum());
        double[] demands = [.. Duals(project, tasks, heaviest).Select(dual => Math.Round(Math.Clamp(dual, 0, 1) * scale))];
        return heaviest.TryFind(demands) && heaviest.Weight > 0
            ? new([.. demands.Select(demand => (int)demand)], (int)heaviest.Weight)
            : null;
    }

    /// <summary>The least time in which this resource can serve <paramref name="tasks"/>.</summary>
    public int TimeFor(SmallProject project, TaskSet tasks) =>
        (int)((project.Tasks.Where(tasks.Contains).Sum(task => (long)Demands[task] * project.Durations[task]) + Capacity - 1) / Capacity);

    // The revised simplex method, from the basis in which each task runs alone. Uneven durations keep it from cycling.
    static double[] Duals(SmallProject project, TaskSet tasks, HeaviestSet heaviest)
    {
        var count = project.Count;
        var (inverse, times, duals, column) = (new double[count][], new double[count], new double[count], new double[count]);
        for (var row = 0; row < count; row++)
        {
            inverse[row] = new double[count];
            (inverse[row][row], times[row], duals[row]) = (1, project.Durations[row] + (row * Tolerance), tasks.Contains(row) ? 1 : 0);
        }

        for (var pivots = 0; pivots < MaxPivots && heaviest.TryFind(duals) && heaviest.Weight > 1 + Tolerance; pivots++)
        {
            var leaving = LeavingRow(inverse, times, heaviest.Set, column);
            if (leaving < 0)
            {
                break;
            }

            Pivot(inverse, times, column, leaving);
            Subtract(duals, heaviest.Weight - 1, inverse[leaving]);
            heaviest.Budget -= count * count / 4;
        }

        return duals;
    }

    static int LeavingRow(double[][] inverse, double[] times, TaskSet entering, double[] column)
    {
        var leaving = -1;
        for (var row = 0; row < column.Length; row++)
        {
            column[row] = 0;
            foreach (var task in entering)
            {
                column[row] += inverse[row][task];
            }

            if (column[row] > Tolerance && (leaving < 0 || times[row] / column[row] < times[leaving] / column[leaving]))
            {
                leaving = row;
            }
        }

        return leaving;
    }

    static void Pivot(double[][] inverse, double[] times, double[] column, int leaving)
    {
        Subtract(inverse[leaving], 1 - (1 / column[leaving]), inverse[leaving]);
        times[leaving] /= column[leaving];
        for (var row = 0; row < column.Length; row++)
        {
            if (row != leaving && column[row] != 0)
            {
                times[row] -= column[row] * times[leaving];
                Subtract(inverse[row], column[row], inverse[leaving]);
            }
        }
    }

    static void Subtract(double[] target, double factor, double[] source)
    {
        for (var index = 0; index < target.Length; index++)
        {
            target[index] -= factor * source[index];
        }
    }
}
