using System.Globalization;
using OpcBridge.Field.Ascii;
using OpcBridge.Field.Catalog;
using OpcBridge.Field.Exchanges;
using OpcBridge.Field.Options;

namespace OpcBridge.Field.Drivers;

/// <summary>The ISODA in ASCII. Its outputs are read back one by one; <c>#AA</c>, which reads the other families, is its write.</summary>
internal sealed class IsodaAsciiDriver(ModuleOptions options) : AsciiDriver(options), IOutputDriver
{
    private (Request[] Requests, ChannelFields Field) _readBack;

    public double Step => IsodaCode.Step(ConfiguredRange);

    public Request SetOutput(int channel, double signal) => Set("#", channel, signal, "set an output");

    public Request SetPowerOnValue(int channel, double signal) => Set("#S", channel, signal, "set a power-on value");

    public override Trouble? Read(Inquirer bus)
    {
        var (requests, field) = _readBack;
        for (var channel = 0; channel < requests.Length; channel++)
        {
            if (channel > 0 && ShouldBreakOff?.Invoke() == true)
            {
                return Trouble.BrokenOff;
            }

            if (Ask(bus, requests[channel]) is { } trouble)
            {
                return trouble.Kind == TroubleKind.Misshapen ? Misfit(field, bus.Line.Payload) : trouble;
            }

            var reading = Data.Channels.AsSpan(channel, 1);
            field.TryRead(bus.Line.Payload, reading);
            Stamp(reading, bus.Line.RepliedAt);
        }

        return null;
    }

    protected override Trouble? Describe(Inquirer bus, bool afresh)
    {
        var field = new ChannelFields(new OutputField(ConfiguredRange, Settings.Format), 1, 1, 1);
        Request ReadBack(char channel) => new AsciiRequest(Station, $"$D{channel}", '!', field, $"read output {channel}");
        _readBack = ([ReadBack('0'), ReadBack('1')], field);
        Description = CommonDescription(ConfiguredRange, AllChannels);
        return null;
    }

    private AsciiRequest Set(string lead, int channel, double signal, string meaning)
    {
        var range = ConfiguredRange;
        var data = Settings.Format switch
        {
            DataFormat.Engineering => AsciiNumber.FormatDecimal(signal, range.Decimals),
            DataFormat.Percent => AsciiNumber.FormatDecimal(100 * signal / range.FullScale, 2),
            _ => IsodaCode.FromSignal(signal, range).ToString("X3", CultureInfo.InvariantCulture),
        };
        var command = string.Create(CultureInfo.InvariantCulture, $"{lead}{channel}{data}");
        return new AsciiRequest(Station, command, '>', new HexShape(0), meaning) { Changes = true };
    }

    private sealed class OutputField(SignalRange range, DataFormat format) : FieldFormat(range, format, hexDigits: 3)
    {
        // An output has no noise, and after a write its old and new value may lie a single step apart.
        public override bool IsMeasured => false;

        protected override RawReading FromCode(int code) => IsodaCode.ToReading(code, Range);
    }
}
