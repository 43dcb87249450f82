using CpEngine.Kernel;

namespace CpEngine.LocalSearch;

/// <summary>The means to build timetables in one direction of time, each made when it is first needed.</summary>
internal sealed class Direction
{
    readonly StopSignal stop;
    Direction? opposite;
    SerialScheduler? serial;

    public Direction(TaskNetwork network, StopSignal stop) => (Network, this.stop) = (network, stop);

    Direction(TaskNetwork mirror, Direction opposite) => (Network, stop, this.opposite) = (mirror, opposite.stop, opposite);

    public TaskNetwork Network { get; }

    public Direction Opposite => opposite ??= new(Network.Mirror(), this);

    public TaskSorter Sorter => field ??= new(Network);

    public SerialScheduler Serial => serial ??= new(Network, stop, opposite?.serial);

    public Dispatcher Dispatcher => field ??= new(Network, stop);

    /// <summary>Schedules serially by the keys in <see cref="Sorter"/>, and returns the work done.</summary>
    public long ScheduleByKeys(Timetable timetable)
    {
        Serial.Schedule(Sorter.Sort(Network.Order), timetable);
        return Serial.Work;
    }

    /// <summary>Turns a timetable of the opposite direction into one of this, packed towards this direction's start.</summary>
    public long Turn(Timetable timetable)
    {
        Serial.Schedule(Sorter.ByMirroredStart(timetable), timetable);
        return Serial.Work;
    }

    /// <summary>Like <see cref="Turn"/>, but no machine waits while it has a task to do. The result may be worse.</summary>
    public long TurnByDispatch(Timetable timetable)
    {
        long[] keys = Sorter.Keys;
        for (int task = 0; task < keys.Length; task++)
        {
            keys[task] = -timetable.End[task];
        }

        return Dispatcher.Schedule(keys, timetable);
    }

    /// <summary>Forward-backward improvement (Li and Willis, 1992): packs a timetable towards its end and then its start.</summary>
    public long Justify(Timetable timetable) => Opposite.Turn(timetable) + Turn(timetable);
}
