"""Lines in the layouts that instruments send, and what each must put on a fish.

The layouts are from makers' manuals and from published logs, but for those marked unconfirmed. The values in them are
invented, and no line was captured from an instrument.
"""

from typing import NamedTuple

from tests.support.receivers import sentence

# 0x3DD is 989, and 0x003C0A1B2C is 1,007,295,276.
HEX, DECIMAL = "3DD.003C0A1B2C", "989.001007295276"
TAGGED, LONG, HEAVY = {"tag": DECIMAL}, {"length": (312, "mm")}, {"weight": (408.35, "g")}
_HPR = "11-06-2026 14:03:55 01"
_IS1001 = f"06/11/2026 14:03:55.120 {HEX}"
_OREGON = "S\t2026-06-11 14:03:55.120\tG\t00:00:00.300"


class Case(NamedTuple):
    source: str
    line: str
    means: dict


def _case(source, line, means=None, end="\r\n"):
    return Case(source, line + end, means or {})


CASES = (
    _case("any reader, in hexadecimal", HEX, TAGGED),
    _case("any reader, in decimal", DECIMAL, TAGGED),
    _case("any reader, in 15 digits (unconfirmed)", DECIMAL.replace(".", ""), TAGGED),
    _case("Biomark HPR, live", f"{_HPR} TAG {HEX}", TAGGED),
    _case("Biomark HPR, from memory", f"{_HPR} TAG *{HEX}", TAGGED),
    _case("Biomark HPR, with a position", f"{_HPR} TAG {HEX} 45.010000 N 84.500000 W", TAGGED),
    _case("Biomark HPR, an alarm", f"{_HPR} ALM Low Battery"),
    _case("Biomark IS1001", f"TAG: 01 {_IS1001}", TAGGED),
    _case("Biomark IS1001, with a temperature", f"TAG: 01 {_IS1001} 14.5 C", TAGGED),
    _case("Biomark, with several antennas", f"TAG: 01 03 {_IS1001}", TAGGED),
    _case("Oregon RFID, newer", f"{_OREGON}\tA\t989_001007295276\tRD2\t4\t0.7", TAGGED),
    _case("Oregon RFID, older", "D,2026-06-11,14:03:55.12,00:00:00.30,HA,989_001007295276,4,1", TAGGED),
    _case(
        "Oregon RFID, not ISO", f"{_OREGON}\tR\t0000_0000000177000042\tRD2\t4\t0.7", {"tag": "0000_0000000177000042"}
    ),
    _case("Oregon RFID, an event", 'E,2026-06-11,14:03:55.12,"reader 2 started"'),
    _case("Big Fin DCS", "%l,312#", LONG, end=""),
    _case("Big Fin DCS, with the stylus's messages", "%t,0#%l,312#%t,1#", LONG, end=""),
    _case("Big Fin DCS, a swipe to the right", "%t,0#%s,120#%l,80#%t,1#", end=""),
    _case("Big Fin DCS, a swipe to the left", "%s,-90#", end=""),
    _case("Ichthystick II", "$IFMB004, 0312.0, mm", LONG),
    _case("Ichthystick II, in centimetres", "$IFMB004, 0031.2, cm", LONG),
    _case("Ichthystick's emulator", "$IFMB,00312.0,mm ", LONG),
    _case("Ohaus", "     408.35 g", HEAVY),
    _case("Ohaus, unsettled", "     391.80 g ?"),
    _case("Marel", "   2.36 kg G1 Z80OT", {"weight": (2360, "g")}),
    _case("Mettler Toledo SICS (unconfirmed)", "S S     408.35 g", HEAVY),
    _case("A&D (unconfirmed)", "ST,+00408.35  g", HEAVY),
    _case("NMEA GGA", sentence("GPGGA,140355.00,4500.6000,N,08430.0000,W,1,08,1.1,180.0,M,-35.0,M,,"), end=""),
    _case("NMEA RMC", sentence("GNRMC,140355.00,A,4500.6000,N,08430.0000,W,0.2,12.0,110626,,,A"), end=""),
    _case("NMEA RMC, with no fix", sentence("GPRMC,140356.00,V,,,,,,,110626,,,N"), end=""),
)
