using System.Runtime.InteropServices;

namespace Arena.Results;

/// <summary>The measures of one run. Some also have a curve, at <see cref="Checkpoints.ForStatements"/>.</summary>
internal sealed class MeasureValues
{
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
    /// Writes each of some measures that has a value or a curve: its index and the length
    /// of its curve as a byte each, its value and its curve. These bytes are part of the store's format.
    /// </summary>
    public byte[] Pack(IReadOnlyList<Measure> measures)
    {
        var bytes = new List<byte>(capacity: 512);
        foreach (var measure in measures)
        {
            var curve = CurveOf(measure);
            if (!double.IsNaN(this[measure]) || curve.Length > 0)
            {
                bytes.Add(checked((byte)measure.Index));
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
        while (!bytes.IsEmpty)
        {
            var length = bytes is [_, var points, ..] ? 2 + ((1 + points) * sizeof(double)) : int.MaxValue;
            if (length > bytes.Length)
            {
                throw new InputException("The results are damaged: the measures of a run cannot be read.");
            }

            if (bytes[0] < values.Length)
            {
                Take(Measure.All[bytes[0]], MemoryMarshal.Cast<byte, double>(bytes[2..length]));
            }

            bytes = bytes[length..];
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
