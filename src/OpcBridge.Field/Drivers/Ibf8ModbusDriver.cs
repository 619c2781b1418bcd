using OpcBridge.Field.Exchanges;
using OpcBridge.Field.Options;
using OpcBridge.Field.Settings;

namespace OpcBridge.Field.Drivers;

/// <summary>
/// The IBF8 over Modbus, with 24 bits where it allows that. Both halves must come from one conversion, so from one request;
/// but that spans two registers which the manual does not list, and a module that rejects it is read with 16 bits.
/// </summary>
internal sealed class Ibf8ModbusDriver : ModbusInputDriver
{
    private readonly Request _readWide;
    private readonly OptionalQuery _wideQuery;

    public Ibf8ModbusDriver(ModuleOptions options)
        : base(options)
    {
        _readWide = ReadFromFirst(Ibf8Registers.CountRegisters);
        _wideQuery = new(_readWide);
    }

    protected override Request ReadChannels => _wideQuery.IsAnswered ? _readWide : base.ReadChannels;

    protected override Trouble? Describe(Inquirer bus, bool afresh) =>
        base.Describe(bus, afresh) ?? (afresh ? _wideQuery.Ask(bus, Probe, afresh) : null);

    protected override RawReading Decode(ReadOnlySpan<byte> payload, int channel)
    {
        var coarse = base.Decode(payload, channel);
        return _wideQuery.IsAnswered
            ? RawReading.FromCode(Ibf8Registers.Count(payload, channel), 24, ConfiguredRange) with { State = coarse.State }
            : coarse;
    }
}
