using System.Runtime.InteropServices;

namespace Arena;

/// <summary>A sparse vector that is filled again and again, so that a step allocates nothing.</summary>
public sealed class FeatureVector
{
    private readonly List<int> indices = [];
    private readonly List<double> values = [];

    /// <summary>The index of each entry that is not 0.</summary>
    public ReadOnlySpan<int> Indices => CollectionsMarshal.AsSpan(indices);

    /// <summary>The value at each of <see cref="Indices"/>.</summary>
    public ReadOnlySpan<double> Values => CollectionsMarshal.AsSpan(values);

    /// <summary>Sets every entry to 0.</summary>
    public void Clear()
    {
        indices.Clear();
        values.Clear();
    }

    /// <summary>Sets an entry that has not been set. A value of 0 is dropped.</summary>
    public void Add(int index, double value)
    {
        if (value != 0)
        {
            indices.Add(index);
            values.Add(value);
        }
    }

    /// <summary>Sets the first entries of an empty vector.</summary>
    public void AddAll(params ReadOnlySpan<double> dense)
    {
        for (var index = 0; index < dense.Length; index++)
        {
            Add(index, dense[index]);
        }
    }

    /// <summary>The inner product with a dense vector.</summary>
    public double Dot(ReadOnlySpan<double> weights)
    {
        var places = Indices;
        var entries = Values;
        var sum = 0.0;
        for (var k = 0; k < places.Length; k++)
        {
            sum += weights[places[k]] * entries[k];
        }

        return sum;
    }

    /// <summary>Writes all entries, the zeros too.</summary>
    public void CopyTo(Span<double> dense)
    {
        dense.Clear();
        for (var k = 0; k < indices.Count; k++)
        {
            dense[indices[k]] = values[k];
        }
    }
}
