// One sketch for each way of wiring a display. Each greets, and then shows every key that it hears.

const shown = (port) => `
void greet() { ${port}.write(0xFE); ${port}.write('X'); ${port}.print("Key:"); }
void loop() { if (${port}.available()) ${port}.write(${port}.read()); }`;

const onSerial = (port) => `${shown(port)}
void setup() { ${port}.begin(19200); greet(); }`;

const onPins = (receive, send) => `#include <SoftwareSerial.h>
SoftwareSerial lcd(${receive}, ${send});
${shown("lcd")}
void setup() { Serial.begin(9600); Serial.println("Starting"); lcd.begin(19200); greet(); }`;

export const onWire = (address) => `#include <Wire.h>
void send(const char *text, int length) { Wire.beginTransmission(${address}); Wire.write(text, length); Wire.endTransmission(); }
void setup() { Wire.begin(); send("\\xFE\\xA0\\x00\\xFEXKey:", 9); }
void loop() {
  char key = Wire.requestFrom(${address}, 1) ? Wire.read() : 0;
  if (key) send(&key, 1);
  delay(10);
}`;

export const WIRINGS = [
  { board: "uno", source: onSerial("Serial"), found: "An Uno or a Nano. The display is on Serial at 19200 baud." },
  { board: "nano", withBootloader: true, source: onPins(2, 3), found: "An Uno or a Nano. The display is on SoftwareSerial at 19200 baud, which sends on pin 3 and listens on pin 2." },
  { board: "uno", withBootloader: true, source: onWire("0x28"), found: "An Uno or a Nano. The display is on Wire, at address 0x28." },
  { board: "mega", withBootloader: true, source: onSerial("Serial1"), found: "A Mega. The display is on Serial1 at 19200 baud." },
  { board: "mega", source: onSerial("Serial2"), found: "A Mega. The display is on Serial2 at 19200 baud." },
  { board: "mega", source: onSerial("Serial3"), found: "A Mega. The display is on Serial3 at 19200 baud." },
  { board: "mega", source: onPins(10, 11), found: "A Mega. The display is on SoftwareSerial at 19200 baud, which sends on pin 11 and listens on pin 10." },
  { board: "mega", source: onWire("0x28"), found: "A Mega. The display is on Wire, at address 0x28." },
];

/** It shows what it reads on A1, on pin 7 with a pull-up, and on pin 8 without. */
export const WITH_INPUTS = `
void setup() { Serial.begin(19200); pinMode(7, INPUT_PULLUP); pinMode(13, OUTPUT); }
void loop() {
  Serial.print("\\xFEX"); Serial.print(analogRead(A1));
  for (volatile int pin = 7; pin <= 8; pin++) { Serial.print(' '); Serial.print(digitalRead(pin)); }
  digitalWrite(13, !digitalRead(13));
  delay(50);
}`;
