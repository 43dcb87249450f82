namespace CpEngine.Relaxing;

/// <summary>A part of an engine state that implies linear rows which its clauses and precedences do not show.</summary>
/// <remarks>A propagator may be one. Anything else is listed in the set-up's row sources.</remarks>
internal interface IRowSource
{
    /// <summary>Writes the rows. It is called after propagation at the root, perhaps more than once.</summary>
    void AddRows(RowWriter rows);
}
