using System.Runtime.InteropServices;
using System.Text;

namespace Arena.Results;

/// <summary>The measures of one run. Some also have a curve, at <see cref="Checkpoints.ForStatements"/>.</summary>
internal sealed class MeasureValues
{
    private static readonly byte[][] Names = [.. Measure.All.Select(measure => Encoding.ASCII.GetBytes(measure.Name))];

    private readonly double[] values = new double[Measure.All.Count];
    private Dictionary<Measure, double[]>? curves;

    public MeasureValues() => values.AsSpan().Fill(double.NaN);

    public bool HasCurves => curves is not null;

    /// <summary>NaN if the run has no value for it.</summary>
    public double this[Measure measure]
    {
        get => values[measure.Index];
        set => values[measure.Index] = value;
    }

    /// <summary>Empty if the run has none.</summary>
    public double[] CurveOf(Measure measure) => curves?.GetValueOrDefault(measure) ?? [];

    public void SetCurve(Measure measure, double[] curve) => (curves ??= [])[measure] = curve;

    /// <summary>The first measure, other than a time, that both have and in which they differ; null if none.</summary>
    public Measure? FirstDifference(MeasureValues other) => Measure.All.FirstOrDefault(measure =>
        !measure.IsTime && !double.IsNaN(this[measure]) && !double.IsNaN(other[measure])
        && (this[measure] != other[measure] || !CurveOf(measure).SequenceEqual(other.CurveOf(measure))));

    /// <summary>
    /// Writes each of some measures that has a value or a curve: the length of its name as a byte, its name, the length
    /// of its curve as a byte, its value and its curve. These bytes are part of the store's format.
    /// </summary>
    public byte[] Pack(IReadOnlyList<Measure> measures)
    {
        var bytes = new List<byte>(capacity: 512);
        foreach (var measure in measures)
        {
            var curve = CurveOf(measure);
            if (!double.IsNaN(this[measure]) || curve.Length > 0)
            {
                bytes.Add((byte)Names[measure.Index].Length);
                bytes.AddRange(Names[measure.Index]);
                bytes.Add(checked((byte)curve.Length));
                bytes.AddRange(MemoryMarshal.AsBytes(values.AsSpan(measure.Index, 1)));
                bytes.AddRange(MemoryMarshal.AsBytes(curve.AsSpan()));
            }
        }

        return [.. bytes];
    }

    /// <summary>Reads what <see cref="Pack"/> wrote. A measure that only a later release knows is skipped.</summary>
    public void Unpack(ReadOnlySpan<byte> bytes)
    {
        var index = 0;
        while (!bytes.IsEmpty)
        {
            var name = bytes.Slice(1, bytes[0]);
            var rest = bytes[(1 + name.Length)..];
            var numbers = rest.Slice(1, (1 + rest[0]) * sizeof(double));
            bytes = rest[(1 + numbers.Length)..];

            // The names come in order, and a later release's come last.
            while (index < Names.Length && !name.SequenceEqual(Names[index]))
            {
                index++;
            }

            if (index < Names.Length)
            {
                Take(Measure.All[index], MemoryMarshal.Cast<byte, double>(numbers));
            }
        }
    }

    private void Take(Measure measure, ReadOnlySpan<double> valueAndCurve)
    {
        this[measure] = valueAndCurve[0];
        if (valueAndCurve.Length > 1)
        {
            SetCurve(measure, [.. valueAndCurve[1..]]);
        }
    }
}
