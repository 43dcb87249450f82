using System.Diagnostics;

namespace CpEngine.Race;

/// <summary>Solves a model with CP-SAT, one objective after another, and holds its answer against the model.</summary>
internal static class CpSatRunner
{
    /// <exception cref="NotSupportedException">The model has no translation, or CP-SAT refuses it.</exception>
    /// <remarks>
    /// The horizon is chosen to hold our solution, so that a proof by CP-SAT covers it. That is not timed.
    /// </remarks>
    public static Outcome Run(Outcome ours, Rules rules)
    {
        var (entry, snapshot) = (ours.Entry, ours.Entry.Model.Snapshot());
        var horizon = Horizon.Of(snapshot, ours.Best);
        var clock = Stopwatch.StartNew();
        var terms = ConstraintTranslator.Translate(snapshot, horizon);
        Objective[] objectives = snapshot.Objectives is [] ? [new(0, isMaximized: false)] : snapshot.Objectives;
        var (status, values, bound) = (SolveStatus.Optimal, (long[]?)null, (decimal?)null);
        for (var stage = 0; stage < objectives.Length && status == SolveStatus.Optimal; stage++)
        {
            var objective = objectives[stage];
            var cost = objective.IsMaximized ? -terms.Of(objective.Expression) : terms.Of(objective.Expression);
            terms.Target.Minimize(cost);
            var solver = new Sat.CpSolver
            {
                StringParameters = $"max_time_in_seconds:{Math.Max(0, (rules.TimeLimit - clock.Elapsed).TotalSeconds):F3} "
                    + $"random_seed:{rules.Seed} {rules.ParametersFor(entry.ReadyMade?.Problem.Kind)}",
            };
            status = StatusOf(solver.Solve(terms.Target), solver);
            if (status is SolveStatus.Optimal or SolveStatus.Feasible)
            {
                values = [0, .. snapshot.Variables.Select(variable => solver.Value(terms.Of(variable.Variable)))];
                var least = status == SolveStatus.Optimal ? solver.Value(cost) : (long)Math.Round(solver.BestObjectiveBound);
                bound ??= entry.Shown(objective.Orient(least));
                terms.Target.Add(cost <= solver.Value(cost));
            }
        }

        var time = clock.Elapsed;
        if (values is null)
        {
            return new(entry, status, null, null, time);
        }

        var solution = Checker.Accept(snapshot, values) ?? throw new InvalidOperationException(
            $"The translation is wrong: in CP-SAT's answer, {Checker.Violations(snapshot, values).First()}.");
        var final = status == SolveStatus.Optimal ? status : SolveStatus.Feasible;
        return new(entry, final, solution, bound, time);
    }

    static SolveStatus StatusOf(Sat.CpSolverStatus status, Sat.CpSolver solver) => status switch
    {
        Sat.CpSolverStatus.Optimal => SolveStatus.Optimal,
        Sat.CpSolverStatus.Feasible => SolveStatus.Feasible,
        Sat.CpSolverStatus.Infeasible => SolveStatus.Infeasible,
        Sat.CpSolverStatus.Unknown => SolveStatus.Unknown,
        _ => throw new NotSupportedException($"CP-SAT refuses the model or its parameters: {solver.SolutionInfo()}"),
    };
}
