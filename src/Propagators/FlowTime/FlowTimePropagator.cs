using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// Rules 1 to 4 of Nattaf and Malapert (2020) for one machine, with their reasons. Adding a job never lowers the least flow,
/// so every reason holds the least counts; the rules with extra jobs also hold the maxima of the families that they used up.
/// </summary>
internal sealed class FlowTimePropagator(FlowTimeBounds bounds, IntView[] counts, IntView jobCount, IntView flow, FlowTimeRules rules)
    : Propagator
{
    public override string Name => "FlowTime";

    public override void Attach(Watcher watcher)
    {
        Array.ForEach(counts, count => watcher.Watch(count));
        watcher.Watch(jobCount);
        watcher.Watch(flow, Change.Max);
    }

    public override bool Propagate(PropagationContext context)
    {
        for (var family = 0; family < counts.Length; family++)
        {
            (bounds.Least[family], bounds.Most[family]) = (context.Min(counts[family]), context.Max(counts[family]));
        }

        bounds.Prepare();
        context.AddWork(4 * counts.Length);
        return (!rules.HasFlag(FlowTimeRules.AssignedJobs) || BoundByAssignedJobs(context))
            && (!rules.HasFlag(FlowTimeRules.ExtraJobs) || BoundByExtraJobs(context))
            && (!rules.HasFlag(FlowTimeRules.FamilyCounts) || LimitFamilyCounts(context))
            && (!rules.HasFlag(FlowTimeRules.JobCount) || LimitJobCount(context));
    }

    bool BoundByAssignedJobs(PropagationContext context)
    {
        var bound = flow.AtLeast(bounds.AssignedFlow());
        return context.IsTrue(bound) || context.Infer(bound, Assigned(context));
    }

    bool BoundByExtraJobs(PropagationContext context)
    {
        var jobs = context.Min(jobCount);
        var bound = flow.AtLeast(bounds.FlowWithExtra(jobs));
        return context.IsTrue(bound) || context.Infer(bound, With(AssignedAndExtra(context, jobs), jobCount.AtLeast(jobs)));
    }

    bool LimitFamilyCounts(PropagationContext context)
    {
        if (bounds.AssignedFlow() > context.Max(flow))
        {
            return context.Fail(With(Assigned(context), flow.AtMost(bounds.AssignedFlow() - 1)));
        }

        for (var family = 0; family < counts.Length; family++)
        {
            context.AddWork(counts.Length);
            var most = bounds.MostOfFamily(family, context.Max(flow));
            if (most < bounds.Most[family])
            {
                var reason = With(Assigned(context, except: family), flow.AtMost(bounds.FlowWithFamily(family, most + 1) - 1));
                if (!context.Infer(counts[family].AtMost(most), reason))
                {
                    return false;
                }
            }
        }

        return true;
    }

    bool LimitJobCount(PropagationContext context)
    {
        var most = bounds.MostJobs(context.Max(jobCount), context.Max(flow));
        return most == context.Max(jobCount) || context.Infer(
            jobCount.AtMost(most), With(AssignedAndExtra(context, most + 1), flow.AtMost(bounds.FlowWithExtra(most + 1) - 1)));
    }

    ReasonBuffer Assigned(PropagationContext context, int except = -1)
    {
        context.Reason.Clear();
        for (var family = 0; family < counts.Length; family++)
        {
            if (family != except && bounds.Least[family] > 0)
            {
                context.Reason.Add(counts[family].AtLeast(bounds.Least[family]));
            }
        }

        return context.Reason;
    }

    ReasonBuffer AssignedAndExtra(PropagationContext context, long jobs)
    {
        var (reason, longest) = (Assigned(context), bounds.LongestExtra(jobs));
        for (var family = 0; family < counts.Length; family++)
        {
            if (bounds.LengthOf(family) < longest)
            {
                reason.Add(counts[family].AtMost(bounds.Most[family]));
            }
        }

        return reason;
    }

    static ReasonBuffer With(ReasonBuffer reason, Literal literal)
    {
        reason.Add(literal);
        return reason;
    }
}
