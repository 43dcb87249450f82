using System.Runtime.CompilerServices;
using CpEngine.Kernel;

namespace CpEngine.Tree;

/// <summary>A binary heap of small integers, the highest score on top, in which scores can change.</summary>
internal sealed class ScoreHeap
{
    readonly Vec<int> heap = new();
    readonly Vec<int> positions = new();
    readonly Vec<double> scores = new();

    public bool IsEmpty => heap.Count == 0;

    public int Top => heap[0];

    /// <summary>Creates the next item, outside the heap.</summary>
    public void AddItem(double score)
    {
        positions.Add(-1);
        scores.Add(score);
    }

    public double ScoreOf(int item) => scores.Items.At(item);

    public void SetScore(int item, double score)
    {
        var rises = score > scores.Items.At(item);
        scores.Items.At(item) = score;
        if (positions.Items.At(item) is >= 0 and var position)
        {
            _ = rises ? SiftUp(item, position) : SiftDown(item, position);
        }
    }

    public void Scale(double factor)
    {
        foreach (ref var score in scores.Span)
        {
            score *= factor;
        }
    }

    public void Insert(int item)
    {
        if (positions.Items.At(item) < 0)
        {
            heap.Add(item);
            SiftUp(item, heap.Count - 1);
        }
    }

    public int Pop()
    {
        var (top, last) = (heap[0], heap.Pop());
        if (heap.Count > 0)
        {
            SiftDown(last, 0);
        }

        positions[top] = -1;
        return top;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    int SiftUp(int item, int position)
    {
        var score = ScoreOf(item);
        for (int parent; position > 0 && ScoreOf(heap.Items.At(parent = (position - 1) >> 1)) < score; position = parent)
        {
            Place(heap.Items.At(parent), position);
        }

        return Place(item, position);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    int SiftDown(int item, int position)
    {
        var (score, items) = (ScoreOf(item), heap.Items);
        for (int child; (child = (2 * position) + 1) < heap.Count; position = child)
        {
            child += child + 1 < heap.Count && ScoreOf(items.At(child + 1)) > ScoreOf(items.At(child)) ? 1 : 0;
            if (ScoreOf(items.At(child)) <= score)
            {
                break;
            }

            Place(items.At(child), position);
        }

        return Place(item, position);
    }

    int Place(int item, int position)
    {
        heap.Items.At(position) = item;
        return positions.Items.At(item) = position;
    }
}
