using OpcBridge.Ua.Encoding;
using OpcBridge.Ua.Generated;
using OpcBridge.Ua.Nodes;
using OpcBridge.Ua.Sessions;

namespace OpcBridge.Ua.Services;

/// <summary>Read (Part 4, 5.11.2). It decodes and encodes in place, so reading a whole value costs no allocation.</summary>
internal sealed class ReadService(AddressSpace space, UaLimits limits)
{
    private const int SmallestReadValueId = 16;
    private const int HeaderSize = 64;
    private const int TypicalValueSize = 26;

    public void Register(ServiceTable table) => table.AddRaw(ReadRequest.BinaryEncodingId, Read);

    private void Read(ServiceCall call, ref UaReader request)
    {
        // Whatever the age asked for, the answer is the latest scan: a Read never waits for a device.
        double maxAge = request.ReadDouble();
        var timestamps = (TimestampsToReturn)request.ReadInt32();
        int count = Operations.Count(request.ReadArrayLength(SmallestReadValueId), limits.MaxNodesPerRead);
        if (maxAge is not >= 0)
        {
            throw new UaException(StatusCodes.BadMaxAgeInvalid);
        }

        if (timestamps is < TimestampsToReturn.Source or > TimestampsToReturn.Neither)
        {
            throw new UaException(StatusCodes.BadTimestampsToReturnInvalid);
        }

        UaWriter response = call.BeginResponse(ReadResponse.BinaryEncodingId, HeaderSize + (count * TypicalValueSize));
        try
        {
            ReadValues(ref request, count, timestamps, call.User.Role, response);
        }
        catch
        {
            response.Dispose();
            throw;
        }

        call.Send(response);
    }

    private void ReadValues(ref UaReader request, int count, TimestampsToReturn timestamps, Role role, UaWriter response)
    {
        Span<WireId> ids = stackalloc WireId[PlainReads.MostAtOnce];
        Span<Node?> nodes = new Node?[PlainReads.MostAtOnce];
        var computed = new Dictionary<Node, DataValue>();
        response.WriteInt32(count);
        for (int left = count; left > 0;)
        {
            var message = request.Rest;
            int plain = PlainReads.Take(ref request, ids[..Math.Min(left, ids.Length)], limits.MaxStringLength);
            if (plain == 0)
            {
                var node = space.Find(request.ReadNodeId());
                var value = AttributeReader.Read(node, request.ReadUInt32(), request.ReadString(), request.ReadQualifiedName(), role, computed);
                response.WriteDataValue(value, timestamps);
                left--;
                continue;
            }

            space.FindAll(message, ids[..plain], nodes);
            foreach (var node in nodes[..plain])
            {
                AttributeReader.ReadValue(node, role, computed, out var value);
                response.WriteDataValue(value, timestamps);
            }

            left -= plain;
        }

        response.WriteInt32(0); // DiagnosticInfos
    }
}
