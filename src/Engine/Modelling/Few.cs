using System.Collections;

namespace CpEngine;

/// <summary>A list that needs no array for one or two items, which is all that most nodes of a model have.</summary>
internal readonly struct Few<T> : IReadOnlyList<T>
    where T : class
{
    readonly T? first, second;
    readonly IReadOnlyList<T>? many;

    public Few(T first, T? second = null) => (this.first, this.second, Count) = (first, second, second is null ? 1 : 2);

    public Few(IReadOnlyList<T> items) => (many, Count) = (items, items.Count);

    public int Count { get; }

    public T this[int index] => many is not null ? many[index] : index == 0 ? first! : second!;

    public IEnumerator<T> GetEnumerator()
    {
        for (var i = 0; i < Count; i++)
        {
            yield return this[i];
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
