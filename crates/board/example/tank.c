// Shows a tank's level, from the sensor on A0. A key on the display, or the button on pin 2, switches the pump.
//
// It is written for the bare ATmega328P, and links no library: the Arduino core is under the LGPL, and
// this way tank.hex holds only this project's code. To build it:
//
//   avr-gcc -mmcu=atmega328p -Os -std=gnu11 -nostartfiles -nostdlib tank.c -o tank.elf
//   avr-objcopy -O ihex tank.elf tank.hex
#include <avr/io.h>

#define TEXT(text) ({ static const __flash char own[] = text; own; })

enum { PREFIX = 0xFE, CLEAR = 0x58, GO_TO = 0x47, INIT_BARS = 0x68, BAR = 0x7C };

static void send(uint8_t byte) {
  while (!(UCSR0A & _BV(UDRE0))) {}
  UDR0 = byte;
}

static void command(uint8_t opcode) {
  send(PREFIX);
  send(opcode);
}

static void print(const __flash char *text) {
  while (*text) send(*text++);
}

// Three digits wide. The chip cannot divide, so it counts.
static void print_percent(uint8_t percent) {
  uint8_t tens = 0;
  for (; percent >= 10; percent -= 10) tens++;
  send(tens == 10 ? '1' : ' ');
  send(tens == 0 ? ' ' : tens == 10 ? '0' : '0' + tens);
  send('0' + percent);
  send('%');
}

// From 0 to 255.
static uint8_t read_level(void) {
  ADCSRA |= _BV(ADSC);
  while (ADCSRA & _BV(ADSC)) {}
  return ADCH;
}

static void show(uint8_t level, uint8_t is_pumping) {
  command(GO_TO);
  send(1);
  send(1);
  print_percent(level * 101u >> 8);
  print(is_pumping ? TEXT("   Pump on ") : TEXT("   Pump off"));
  command(BAR);
  send(1);
  send(2);
  send(0);
  send(level * 81u >> 8);
}

__attribute__((used, noreturn)) static void run(void) {
  UBRR0 = 51;  // 19200 baud
  UCSR0B = _BV(RXEN0) | _BV(TXEN0);
  ADMUX = _BV(REFS0) | _BV(ADLAR);
  ADCSRA = _BV(ADEN) | 7;
  PORTD = _BV(PD2);
  command(CLEAR);
  command(INIT_BARS);

  uint8_t is_pumping = 0;
  uint8_t was_pressed = 0;
  uint16_t shown = 0xFFFF;
  for (;;) {
    uint8_t is_pressed = !(PIND & _BV(PD2));
    if (is_pressed && !was_pressed) is_pumping ^= 1;
    was_pressed = is_pressed;
    if (UCSR0A & _BV(RXC0) && UDR0) is_pumping ^= 1;

    uint8_t level = read_level();
    uint16_t state = is_pumping << 8 | level;
    if (state != shown) show(level, is_pumping);
    shown = state;
  }
}

// The chip starts here. The compiler counts on r1 being zero.
__attribute__((naked, used, section(".vectors"))) static void reset(void) {
  __asm__("rjmp 1f\n1: clr r1\nrjmp run");
}
