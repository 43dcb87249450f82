using System.Runtime.CompilerServices;
using CpEngine.Extending;

namespace CpEngine.Saving;

/// <summary>
/// Writes a model as a flat list of records, each after those of its parts. docs/saving.md has the format.
/// </summary>
/// <remarks>Nothing recurses, and the same model always gives the same bytes.</remarks>
internal sealed class ModelEncoder
{
    /// <summary>Stands for the number of a record whose parts are still being written.</summary>
    const int UnderWay = -1;

    readonly CodecTable codecs;
    readonly ModelWriter writer;
    readonly ByteWriter body = new();
    readonly Dictionary<object, int> records = new(new Sameness());
    readonly Dictionary<Codec, int> words = [];
    readonly Stack<Draft> drafts = [];
    int count;

    /// <summary>Writes the variables, intervals, constraints and objectives.</summary>
    /// <exception cref="NotSupportedException">Something has no codec.</exception>
    public ModelEncoder(ModelSnapshot model, CodecTable codecs)
    {
        (this.codecs, writer) = (codecs, new(model.Model));
        Array.ForEach(model.Variables, Add);
        Array.ForEach(model.Intervals, Add);
        Array.ForEach(model.Constraints, added => Add(new Statement(added)));
        Array.ForEach(model.Objectives, Add);
    }

    public ReadOnlySpan<byte> Body => body.Written;

    /// <summary>Writes a record, after those of its parts that are not there yet.</summary>
    public void Add(object root)
    {
        Begin(root, root);
        while (drafts.TryPop(out var draft))
        {
            var next = draft.NextPart;
            while (next < writer.Parts.Count && IsWritten(writer.Parts[next], root))
            {
                next++;
            }

            if (next == writer.Parts.Count)
            {
                Finish(draft);
                continue;
            }

            drafts.Push(draft with { NextPart = next + 1 });
            records[writer.Parts[next]!] = UnderWay;
            Begin(writer.Parts[next]!, root);
        }
    }

    static NotSupportedException Refusal(object root, string cause)
    {
        var subject = root switch
        {
            Statement statement => $"The constraint '{statement.Added.Description}'",
            Assumption assumed => $"The assumption '{assumed.Constraint}'",
            Objective objective => $"The objective '{objective}'",
            SavedHeuristic heuristic => $"The heuristic '{heuristic.Name}'",
            _ => "The model",
        };
        return new($"{subject} cannot be saved: {cause}.");
    }

    bool IsWritten(object? part, object root)
    {
        if (part is null || !records.TryGetValue(part, out var record))
        {
            return part is null;
        }

        return record == UnderWay
            ? throw Refusal(root, $"an object of the class {part.GetType()} is a part of itself")
            : true;
    }

    void Begin(object item, object root)
    {
        var codec = codecs.For(item.GetType()) ?? throw Refusal(root, $"the class {item.GetType()} has no codec");
        if (drafts.Count > 0 && item is VariableInfo or IntervalVar or Objective or Assignment)
        {
            throw Refusal(root, "its codec writes an objective, an assignment, or something of another model");
        }

        drafts.Push(new(item, codec, writer.Numbers.Length, writer.Parts.Count, writer.Parts.Count));
        codec.Write(writer, item);
        if (writer.Fault is { } fault)
        {
            throw Refusal(root, $"the codec '{codec.Word}' {fault}");
        }
    }

    void Finish(Draft draft)
    {
        var isNew = words.TryAdd(draft.Codec, words.Count);
        body.Count(words[draft.Codec]);
        if (isNew)
        {
            body.Text(draft.Codec.Word);
        }

        body.Count(writer.Parts.Count - draft.FirstPart);
        for (var i = draft.FirstPart; i < writer.Parts.Count; i++)
        {
            body.Count(writer.Parts[i] is { } part ? count - records[part] : 0);
        }

        body.Count(writer.Numbers.Length - draft.FirstByte);
        body.Bytes(writer.Numbers.Written[draft.FirstByte..]);
        writer.Numbers.Length = draft.FirstByte;
        writer.Parts.RemoveRange(draft.FirstPart, writer.Parts.Count - draft.FirstPart);
        if (drafts.Count > 0 || draft.Item is VariableInfo or IntervalVar)
        {
            records[draft.Item] = count;
        }

        count++;
    }

    /// <summary>A record that its codec has written, and that waits for the numbers of its parts.</summary>
    readonly record struct Draft(object Item, Codec Codec, int FirstByte, int FirstPart, int NextPart);

    /// <summary>
    /// Strings and views of variables are stored once for each value, and all else once for each object.
    /// </summary>
    sealed class Sameness : IEqualityComparer<object>
    {
        public new bool Equals(object? x, object? y) =>
            ReferenceEquals(x, y) || (x is string or IntVar && x.Equals(y) && x.GetType() == y.GetType());

        public int GetHashCode(object item) =>
            item is string or IntVar ? item.GetHashCode() : RuntimeHelpers.GetHashCode(item);
    }
}
