namespace CpEngine.Improving;

/// <summary>The timeline of a resource that is no machine, pool or stock. Placements are undone last first.</summary>
/// <remarks>A member is a position among the tasks of the resource. Each placement has a positive length.</remarks>
internal abstract class Line : StepCounter
{
    /// <summary>Called while it is empty, when a plan's choices have changed.</summary>
    public virtual void Reset(Plan plan)
    {
    }

    /// <summary>
    /// Leaves a placement that fits as it is, and otherwise raises it, though past none that would fit.
    /// </summary>
    /// <param name="member">The task.</param>
    /// <param name="start">Its start.</param>
    /// <param name="end">Its end, which is raised only if the resource makes the task last longer.</param>
    /// <param name="least">Its least length.</param>
    /// <param name="most">Its greatest length.</param>
    /// <returns>False if it fits nowhere from there on.</returns>
    public abstract bool Fit(int member, ref long start, ref long end, long least, long most);

    public abstract void Place(int member, long start, long end);

    /// <summary>Takes off the last placement, which was that of this member.</summary>
    public abstract void Undo(int member);
}

/// <summary>A mode is a member of a <see cref="Line"/>.</summary>
internal readonly record struct LineUse(int Line, int Member);
