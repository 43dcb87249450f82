using CpEngine;

namespace Manual;

#region Checker
class AtMostLate(IntVar[] ends, long due, int limit) : Constraint(ends)
{
    protected IntVar[] Ends => ends;

    protected long Due => due;

    protected int Limit => limit;

    public override bool IsSatisfiedBy(Solution solution) => ends.Count(end => solution[end] > due) <= limit;
}
#endregion
