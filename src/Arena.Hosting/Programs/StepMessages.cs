using System.Buffers;
using System.Globalization;
using System.Text.Json;

namespace Arena.Hosting;

/// <summary>Writes the messages reset and step, and reads their answers, without the cost of a serializer.</summary>
/// <param name="featured">The problem, if the learner is to be sent its features.</param>
internal sealed class StepMessages(TabularProblem? featured)
{
    private readonly ArrayBufferWriter<byte> line = new();

    /// <summary>Reads the usual answer, which is an action's index and nothing else.</summary>
    public static bool TryReadAction(ReadOnlySpan<byte> reply, out int action)
    {
        action = 0;
        var key = "{\"action\":"u8;
        return reply.StartsWith(key) && reply[^1] == '}' && int.TryParse(reply[key.Length..^1], out action);
    }

    public StepMessages Reset(int episode)
    {
        line.ResetWrittenCount();
        line.Write("{\"type\":\"reset\",\"episode\":"u8);
        Write(episode);
        return this;
    }

    public StepMessages Step(double cost, bool terminated, bool truncated)
    {
        line.ResetWrittenCount();
        line.Write("{\"type\":\"step\",\"cost\":"u8);
        Write(cost);
        line.Write(terminated ? ",\"terminated\":true"u8 : ",\"terminated\":false"u8);
        line.Write(truncated ? ",\"truncated\":true"u8 : ",\"truncated\":false"u8);
        return this;
    }

    /// <summary>Ends the message, which lasts until the next is begun.</summary>
    public ReadOnlySpan<byte> In(int state)
    {
        line.Write(",\"state\":"u8);
        Write(state);
        if (featured is not null && FeatureMessages.Add([], featured, state) is { Count: > 0 } features)
        {
            line.Write(","u8);
            line.Write(JsonSerializer.SerializeToUtf8Bytes(features).AsSpan(1..^1));
        }

        line.Write("}"u8);
        return line.WrittenSpan;
    }

    /// <inheritdoc cref="In(int)"/>
    public ReadOnlySpan<byte> In(ReadOnlySpan<double> state)
    {
        line.Write(",\"state\":["u8);
        for (var i = 0; i < state.Length; i++)
        {
            line.Write(i > 0 ? ","u8 : []);
            Write(state[i]);
        }

        line.Write("]}"u8);
        return line.WrittenSpan;
    }

    private void Write<T>(T number)
        where T : IUtf8SpanFormattable
    {
        const int LongestNumber = 32;
        number.TryFormat(line.GetSpan(LongestNumber), out var length, format: [], CultureInfo.InvariantCulture);
        line.Advance(length);
    }
}
