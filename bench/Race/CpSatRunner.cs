using System.Diagnostics;
using CpEngine.Models;

namespace CpEngine.Race;

/// <summary>Solves a model with CP-SAT, one objective after another, and holds its answer against the model.</summary>
internal static class CpSatRunner
{
    /// <exception cref="NotSupportedException">The model has no translation, or CP-SAT refuses it.</exception>
    public static Outcome Run(SchedulingModel model, Rules rules)
    {
        var clock = Stopwatch.StartNew();
        var snapshot = model.Model.Snapshot();
        var terms = ConstraintTranslator.Translate(snapshot);
        var (status, values, bound) = (SolveStatus.Optimal, (long[]?)null, (decimal?)null);
        for (var stage = 0; stage < snapshot.Objectives.Length && status == SolveStatus.Optimal; stage++)
        {
            var objective = snapshot.Objectives[stage];
            var cost = objective.IsMaximized ? -terms.Of(objective.Expression) : terms.Of(objective.Expression);
            terms.Target.Minimize(cost);
            var solver = new Sat.CpSolver
            {
                StringParameters = $"max_time_in_seconds:{Math.Max(0, (rules.TimeLimit - clock.Elapsed).TotalSeconds):F3} "
                    + $"random_seed:{rules.Seed} {rules.ParametersFor(model.Problem.Kind)}",
            };
            status = StatusOf(solver.Solve(terms.Target), solver);
            if (status is SolveStatus.Optimal or SolveStatus.Feasible)
            {
                values = [0, .. snapshot.Variables.Select(variable => solver.Value(terms.Of(variable.Variable)))];
                var least = status == SolveStatus.Optimal ? solver.Value(cost) : (long)Math.Round(solver.BestObjectiveBound);
                bound ??= model.Definitions()[0].Report(null, objective.Orient(least)).Bound;
                terms.Target.Add(cost <= solver.Value(cost));
            }
        }

        var time = clock.Elapsed;
        var isMaximized = snapshot.Objectives[0].IsMaximized;
        if (values is null)
        {
            return new(status, [], null, isMaximized, time);
        }

        var solution = Checker.Accept(snapshot, values) ?? throw new InvalidOperationException(
            $"The translation is wrong: in CP-SAT's answer, {Checker.Violations(snapshot, values).First()}.");
        var final = status == SolveStatus.Optimal ? status : SolveStatus.Feasible;
        return new(final, Outcome.ValuesOf(model.ToSchedule(solution)), bound, isMaximized, time);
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
