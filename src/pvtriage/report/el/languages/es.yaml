decimal_mark: ","
or: o
classes: {critical: crítico, major: mayor, minor: menor}
verdicts:
  faulty: defectuoso
  doubtful grid: cuadrícula dudosa
  no module: sin módulo
  take again: repetir la toma
  minor defects: defectos leves
  sound: sano
findings:
  dark: Oscura
  inactive: Zona inactiva
  broken_ribbon: Cinta rota
  corrosion: Corrosión
  dim: Tenue
  cracked: Fisurada
  uneven: Irregular
  gridline: Dedos interrumpidos
  sound: Sin hallazgos
layers: {crack: Fisuras, inactive: Zonas inactivas, gridline: Dedos interrumpidos, uneven: Otros déficits}
counts:
  dark_substrings: ["1 subcadena oscura", "{n} subcadenas oscuras"]
  dark_half_substrings: ["1 media subcadena oscura", "{n} medias subcadenas oscuras"]
  dark: ["1 célula oscura", "{n} células oscuras"]
  dark_in_all: ["1 célula oscura en total", "{n} células oscuras en total"]
  inactive: ["1 célula con una zona inactiva ({pct} %)", "{n} células con una zona inactiva (hasta el {pct} %)"]
  broken_ribbon: ["1 célula con una cinta rota", "{n} células con una cinta rota"]
  corrosion: ["1 célula corroída", "{n} células corroídas"]
  dim: ["1 célula tenue", "{n} células tenues"]
  cracked: ["1 célula fisurada", "{n} células fisuradas"]
  uneven: ["1 célula irregular", "{n} células irregulares"]
  gridline: ["1 célula con dedos interrumpidos", "{n} células con dedos interrumpidos"]
  changed: ["Ha cambiado 1 célula", "Han cambiado {n} células"]
  new_crack: ["1 tiene una fisura nueva", "{n} tienen una fisura nueva"]
  grown_crack: ["en 1 ha crecido una fisura", "en {n} ha crecido una fisura"]
  lost_area: ["1 ha perdido superficie", "{n} han perdido superficie"]
  dimmed: ["1 se ha oscurecido", "{n} se han oscurecido"]
changes: {new_crack: Fisura nueva, grown_crack: Fisura mayor, lost_area: Superficie perdida, dimmed: Oscurecida}
sentences:
  found: "Resultado: {things}."
  unreliable: "Poco fiable: {things}."
  overruled: "Una persona fijó este veredicto. Según las células es «{verdict}»: {summary}"
  twin: La fotografía muestra las mismas obleas que la de {serial}. Compruebe que existen ambos módulos.
  too_many_cells: "Células con el hallazgo «{what}»: {value}; se admiten como máximo {limit}."
  too_large_a_share: "Células con el hallazgo «{what}»: {value} %; se admite como máximo el {limit} %."
  most_cells: "Células con el hallazgo «{what}»: como máximo {limit}."
  most_share: "Células con el hallazgo «{what}»: como máximo el {limit} %."
  of_mode: "{what} en modo {modes}"
  limits_elsewhere: Figuran en el informe de todo el trabajo.
  pmp_change: "En STC, Pmp pasó de {before} W a {after} W: {pct} % ± {uncertainty} %."
  no_pmp_change: Las curvas no dan el cambio de Pmp, pues hacen falta la ficha técnica, la irradiancia y la temperatura.
  nothing: ningún defecto
  no_module: No se encontró ningún módulo ni célula.
  provisional: "Si la cuadrícula y la imagen son correctas, el veredicto es: {verdict}."
  power: "Potencia perdida estimada: {lost} % (de {low} a {high} %)."
  power_basis: La estimación procede solo de la fotografía y se apoya en medidas de un único tipo de módulo.
  power_measured: "Potencia perdida: {lost} % (de {low} a {high} %) según la fotografía, y {measured} % según la curva frente a la ficha técnica."
  not_covered: >-
    «Sano» significa que cada célula da la misma luz que las demás y no muestra fisuras. No cubre una
    pérdida que oscurezca todas las células por igual, un diodo de derivación abierto, el aislamiento, el
    vidrio, la lámina posterior ni los conectores, ni fisuras cerradas o más finas que la imagen.
  modes: >-
    Modos de fisura: A, todo conectado; B, un trozo aislado en parte; C, un trozo aislado. Es nuestra
    lectura de IEC TS 60904-13 a partir de una imagen, no un ensayo según esa especificación.
  numbering: Las células se numeran por fila y columna.
  select: "Seleccione una célula para ampliarla. Su contorno indica el hallazgo más grave:"
  arrows: Las flechas pasan a la célula vecina.
  listed: Los {shown} peores de {total}. Los archivos CSV los incluyen todos.
  shown: Se muestran los {shown} peores de {total}. Cada módulo tiene su PDF.
  cell: Fila {row}, columna {column}
  tally: "{verdict}: {n}"
  open: Abra {page}.
  unchanged: Ninguna célula ha cambiado.
  changes: "{changed}: {things}."
  turned: La fotografía posterior se giró {degrees}° para que coincidiera.
  power_change: "Potencia perdida estimada: {before} % antes y {after} % después."
  marked: Las fisuras nuevas van en rojo y las zonas perdidas en azul.
patterns:
  dim_along_frame: Las células tenues están junto al marco, lo que sugiere degradación inducida por potencial o humedad.
  chequerboard: >-
    Las células tenues se reparten como en un tablero de ajedrez. Eso sugiere derivaciones o degradación
    inducida por la luz, y se acentúa con una corriente de ensayo baja.
  dim_block: Las células tenues forman un solo bloque. Compruebe si hay luz parásita o la cámara está inclinada y, si no, degradación inducida por potencial.
  shared_fault: La mayoría de las células tiene el mismo defecto, así que su causa es común a todo el módulo.
rules:
  min_brightness: Una célula da el {value} % de la luz de las demás; el mínimo admitido es el {limit} %.
  max_inactive_share: El {value} % de una célula está inactivo; el máximo admitido es el {limit} %.
  max_broken_ribbons: "Células con una cinta rota: {value}; el máximo admitido es {limit}."
  max_degraded_share: El {value} % de las células es tenue, irregular, está corroído o tiene una cinta rota; el máximo admitido es el {limit} %.
  max_uneven_share: Al {value} % de una célula le falta luz; el máximo admitido es el {limit} %.
  max_cracked_share: El {value} % de las células está fisurado; el máximo admitido es el {limit} %.
limits: >-
  Una célula es oscura por debajo del {min_brightness} % de la luz de las demás, y tenue por debajo del
  {dim_brightness} %. Tiene un hallazgo desde un {min_inactive_share} % de zona inactiva, un
  {min_uneven_share} % de otro déficit, fisuras de {min_crack_length} lados de célula o
  {min_gridline_faults} dedos interrumpidos. Un módulo es defectuoso con una célula oscura, más de
  {max_broken_ribbons} células con una cinta rota, más del {max_cracked_share} % de células fisuradas, más del
  {max_degraded_share} % tenues, corroídas o irregulares, o una célula con más del {max_inactive_share} %
  inactivo o más del {max_uneven_share} % en déficit.
warnings:
  ambiguous_grid: Otro número de filas o columnas encaja casi igual de bien. Revise la imagen marcada.
  irregular_grid: Las células no forman una cuadrícula clara. Revise la imagen marcada.
  cut_off: El módulo sigue fuera de la imagen. Solo se inspeccionaron sus células enteras.
  strings_added: Lucen menos de las seis cadenas habituales, así que se supusieron otras oscuras a su lado.
  half_a_module: Parece la mitad de un módulo de medias células. La otra mitad puede estar oscura.
  unlike_datasheet: La ficha técnica da otro número de células. Puede haber una fila completamente oscura.
  unlike_others: Los demás módulos tienen una fila o una columna más. Esa puede estar completamente oscura.
  reversed: La fotografía posterior parece ser la anterior. Compruebe su orden.
  too_small: Las células tienen muy pocos píxeles para mostrar una fisura. Acérquese.
  noisy: La imagen tiene demasiado ruido. Exponga más tiempo o promedie varias tomas.
  blurred: La imagen está demasiado borrosa. Enfoque en el infrarrojo y use un trípode.
  overexposed: La imagen está sobreexpuesta. Exponga menos tiempo.
  unknown_colours: La imagen tiene colores que no se pudieron convertir en luz. Expórtela en gris.
  false_colour: La imagen estaba en falso color y se ha vuelto a convertir en luz.
  more_pages: El archivo tiene más páginas. Solo se inspeccionó la primera.
  more_modules: Hay más módulos en la imagen. Solo se inspeccionó este.
  faint_strings: Las células oscuras del borde solo pudieron situarse de forma aproximada. Revise la imagen marcada.
  low_current: La corriente de ensayo es demasiado baja para estimar la potencia perdida. Hace falta una fotografía con una corriente cercana a Isc.
  not_matched: Las dos fotografías no parecen del mismo módulo, así que los cambios dicen poco.
advice:
  no_module: Si lo hay, indíquelo con --corners y --grid.
  ambiguous_grid: Indique el correcto con --grid.
  irregular_grid: Indíquela con --grid y --corners.
  cut_off: Acéptelo con --grid.
  strings_added: Si el módulo no tiene más, indique su tamaño con --grid.
  half_a_module: Si es así, indique el módulo con --corners y --grid.
  unlike_datasheet: Indique el módulo con --corners y --grid.
  unlike_others: Indique el módulo con --corners y --grid.
  more_modules: Inspecciónelos todos con --all-modules.
agreement:
  states: {agree: Coinciden, photograph only: Solo la fotografía, curve only: Solo la curva, not judged: Sin juzgar}
  curve_not_judged: No se pudo juzgar {condition} en la curva.
  photograph_not_judged: No se pudo juzgar la fotografía.
  dark substring:
    name: Subcadena oscura
    agree: "Una subcadena está oscura y Voc es baja: lo más probable es un diodo de derivación en cortocircuito."
    photograph only: Una subcadena está oscura, pero Voc es normal. Compruebe que ambas son del mismo módulo.
    curve only: Voc es baja, pero ninguna subcadena está oscura. Revise la temperatura y la ficha técnica.
  inactive area:
    name: Zona inactiva
    agree: Parte del módulo está aislada, y la curva tiene el escalón que eso produce.
    photograph only: Parte del módulo está aislada, pero aún no tanto como para producir un escalón.
    curve only: "La curva tiene un escalón, pero ninguna célula tiene una gran zona inactiva: sospeche de sombra o suciedad."
  dark cells:
    name: Células oscuras
    agree: Hay células sueltas oscuras, y la curva muestra la pérdida que causan las derivaciones.
    photograph only: Hay células sueltas oscuras, pero la curva no muestra su pérdida.
measures:
  crack_length: Fisuras (lados)
  crack_mode: Modo
  inactive_share: Inactiva (%)
  uneven_share: Otro déficit (%)
  relative_brightness: Brillo (%)
  gridline_faults: Dedos rotos
labels:
  title: Inspección por electroluminiscencia
  comparison: Electroluminiscencia antes y después
  page: Página
  serial: Número de serie
  taken: Tomada
  camera: Cámara
  test_current: Corriente de ensayo
  grid: Cuadrícula
  cell_size: Célula
  snr: Señal/ruido
  file: Archivo
  version: pvtriage
  warning: Aviso
  photograph: Fotografía
  overlay: Hallazgos
  curve: Curva
  beside_curve: Junto a su curva I-V
  with_finding: Células con hallazgos
  cell: Célula
  finding: Hallazgo
  failed: Por qué no pasa
  limits: Límites aplicados
  scope: Alcance
  not_read: Sin leer
  worst_first: Los peores primero
  module: Módulo
  modules: Módulos
  verdict: Veredicto
  dark: Oscuras
  inactive: Inactivas
  degraded: Degradadas
  cracked: Fisuradas
  power_lost: Potencia perdida (%)
  outlines: Contornos
  close: Cerrar
  before: Antes
  after: Después
  change: Cambio
  new_cracks: Fisuras nuevas (lados)
  lost_area: Superficie perdida (%)
  changed_cells: Células que han cambiado
  changed: Con cambios
  unchanged: Sin cambios
