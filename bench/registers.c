// Compiles one SPIR-V kernel on the first Vulkan device, and prints the driver's statistics, a line for each.
// Usage: registers BINDINGS < KERNEL.spv, where BINDINGS has a letter for each: u for uniform, s for storage.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <vulkan/vulkan.h>

#define MOST 64
#define MUST(call) if ((call) < VK_SUCCESS) { fprintf(stderr, "%s failed\n", #call); exit(1); }
#define INFO(type) .sType = VK_STRUCTURE_TYPE_##type

static uint32_t code[1 << 22];

static VkDevice openDevice(void) {
  VkApplicationInfo application = {INFO(APPLICATION_INFO), .apiVersion = VK_API_VERSION_1_2};
  VkInstanceCreateInfo instanceInfo = {INFO(INSTANCE_CREATE_INFO), .pApplicationInfo = &application};
  VkInstance instance;
  MUST(vkCreateInstance(&instanceInfo, NULL, &instance));
  uint32_t count = 1;
  VkPhysicalDevice card;
  MUST(vkEnumeratePhysicalDevices(instance, &count, &card));
  if (count == 0) exit(1);

  VkPhysicalDeviceVulkan12Features memoryModel = {
      INFO(PHYSICAL_DEVICE_VULKAN_1_2_FEATURES), .vulkanMemoryModel = 1, .vulkanMemoryModelDeviceScope = 1};
  VkPhysicalDevicePipelineExecutablePropertiesFeaturesKHR statistics = {
      INFO(PHYSICAL_DEVICE_PIPELINE_EXECUTABLE_PROPERTIES_FEATURES_KHR), &memoryModel, .pipelineExecutableInfo = 1};
  const char *extension = VK_KHR_PIPELINE_EXECUTABLE_PROPERTIES_EXTENSION_NAME;
  VkDeviceQueueCreateInfo queue = {INFO(DEVICE_QUEUE_CREATE_INFO), .queueCount = 1, .pQueuePriorities = &(float){1}};
  VkDeviceCreateInfo info = {INFO(DEVICE_CREATE_INFO), &statistics, .queueCreateInfoCount = 1,
                             .pQueueCreateInfos = &queue, .enabledExtensionCount = 1,
                             .ppEnabledExtensionNames = &extension};
  VkDevice device;
  MUST(vkCreateDevice(card, &info, NULL, &device));
  return device;
}

static VkPipelineLayout layoutOf(VkDevice device, const char *letters) {
  VkDescriptorSetLayoutBinding bindings[MOST];
  uint32_t count = strnlen(letters, MOST);
  for (uint32_t at = 0; at < count; at++) {
    VkDescriptorType type = letters[at] == 'u' ? VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER : VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
    bindings[at] = (VkDescriptorSetLayoutBinding){at, type, 1, VK_SHADER_STAGE_COMPUTE_BIT};
  }
  VkDescriptorSetLayoutCreateInfo setInfo = {
      INFO(DESCRIPTOR_SET_LAYOUT_CREATE_INFO), .bindingCount = count, .pBindings = bindings};
  VkDescriptorSetLayout set;
  MUST(vkCreateDescriptorSetLayout(device, &setInfo, NULL, &set));
  VkPipelineLayoutCreateInfo info = {INFO(PIPELINE_LAYOUT_CREATE_INFO), .setLayoutCount = 1, .pSetLayouts = &set};
  VkPipelineLayout layout;
  MUST(vkCreatePipelineLayout(device, &info, NULL, &layout));
  return layout;
}

int main(int count, char **words) {
  if (count != 2) return 2;
  VkDevice device = openDevice();
  VkShaderModuleCreateInfo moduleInfo = {
      INFO(SHADER_MODULE_CREATE_INFO), .codeSize = fread(code, 1, sizeof code, stdin), .pCode = code};
  VkShaderModule module;
  MUST(vkCreateShaderModule(device, &moduleInfo, NULL, &module));
  VkComputePipelineCreateInfo pipelineInfo = {
      INFO(COMPUTE_PIPELINE_CREATE_INFO), .flags = VK_PIPELINE_CREATE_CAPTURE_STATISTICS_BIT_KHR,
      .stage = {INFO(PIPELINE_SHADER_STAGE_CREATE_INFO), .stage = VK_SHADER_STAGE_COMPUTE_BIT, module, "main"},
      .layout = layoutOf(device, words[1])};
  VkPipeline pipeline;
  MUST(vkCreateComputePipelines(device, VK_NULL_HANDLE, 1, &pipelineInfo, NULL, &pipeline));

  PFN_vkGetPipelineExecutableStatisticsKHR statisticsOf =
      (PFN_vkGetPipelineExecutableStatisticsKHR)vkGetDeviceProcAddr(device, "vkGetPipelineExecutableStatisticsKHR");
  VkPipelineExecutableInfoKHR executable = {INFO(PIPELINE_EXECUTABLE_INFO_KHR), .pipeline = pipeline};
  VkPipelineExecutableStatisticKHR statistics[MOST];
  uint32_t found = MOST;
  for (uint32_t at = 0; at < found; at++)
    statistics[at] = (VkPipelineExecutableStatisticKHR){INFO(PIPELINE_EXECUTABLE_STATISTIC_KHR)};
  MUST(statisticsOf(device, &executable, &found, statistics));
  for (uint32_t at = 0; at < found; at++)
    printf("%s=%llu\n", statistics[at].name, (unsigned long long)statistics[at].value.u64);
}
