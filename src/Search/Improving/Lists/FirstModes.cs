using CpEngine.Kernel;

namespace CpEngine.Improving;

/// <summary>Chooses modes, presences and free variables that keep the budgets, without a look at time.</summary>
internal static class FirstModes
{
    /// <summary>The search for modes within the budgets gives up after so many tries for each task.</summary>
    const int TriesPerTask = 200;

    public static void Choose(TaskSystem system, Goal goal, Dice dice, Plan plan)
    {
        var choices = new ChoiceMoves(system, dice);
        foreach (var (index, _) in system.Choices.Index().Where(entry => !entry.Item.IsLevel))
        {
            choices.Settle(plan, index);
        }

        var totals = system.Accounts.ToArray();
        foreach (var task in system.Tasks)
        {
            plan.Modes[task.Id] =
                task.Modes.Index().MinBy(entry => (Overrun(system, entry.Item, plan), entry.Item.Length)).Index;
            Charge(task, 1);
        }

        var open = Array.FindAll(system.Tasks, task => task.Modes.Length > 1 || task.Bundle is not null);
        var excess = Excess();
        for (var tries = TriesPerTask * open.Length; tries > 0 && excess > 0; tries--)
        {
            StopSignal.PollCurrent();
            var task = dice.Of(open);
            var members =
                Array.ConvertAll(task.Bundle ?? [task.Id], id => (Task: system.Tasks[id], Mode: plan.Modes[id]));
            var isToggled = task.Bundle is not null && (plan.Modes[task.Id] < 0 || dice.OneIn(2));
            foreach (var (member, mode) in members.Where(member => isToggled || member.Task == task))
            {
                Set(member, isToggled && mode >= 0 ? Plan.Absent : dice.Next(member.Modes.Length));
            }

            if (Excess() is var now && (now <= excess || dice.OneIn(10 * open.Length)))
            {
                excess = now;
            }
            else
            {
                Array.ForEach(members, member => Set(member.Task, member.Mode));
            }
        }

        double Excess() =>
            goal.Limits.Where(limit => limit.Account == TaskSystem.Overrun || limit.Account > system.ObjectiveCount)
            .Sum(limit => (double)Math.Max(0, totals[limit.Account] - limit.Ceiling));

        void Set(Activity task, int mode)
        {
            Charge(task, -1);
            plan.Modes[task.Id] = mode;
            Charge(task, 1);
        }

        void Charge(Activity task, int sign)
        {
            if (plan.Modes[task.Id] >= 0 && task.Modes[plan.Modes[task.Id]] is var mode)
            {
                Array.ForEach(mode.Charges, charge => totals[charge.Account] += sign * charge.Amount);
                totals[TaskSystem.Overrun] += sign * Overrun(system, mode, plan);
            }
        }
    }

    /// <summary>Large if a mode takes more than a resource ever has.</summary>
    static long Overrun(TaskSystem system, Mode mode, Plan plan) => mode.Pools.Any(use =>
        system.Pools[use.Pool].Members.Index().Any(member =>
            use.Fixed[member.Index] > member.Item.Level.Of(plan) + member.Item.Profile.Max(piece => piece.Value)))
        ? 1L << 30
        : 0;
}
